import path from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Problem } from "../../../shared/report";
import { formatMakefile, MAKEFILE_HEADING } from "../formats/makefile";
import { storedPlist } from "../formats/plist";
import { tallyLine, tallyTables } from "../formats/tally";
import { formatProblems } from "../formats/text";
import { exists } from "../project/files/existence";
import { sourceOf } from "../project/results/read-plist";
import { MAKEFILE, ResultFolder, resultName } from "../project/results/result-folder";
import { filesOfShard, type Shard } from "../project/results/shards";
import { digestsOf, filesOf, type StoredResult } from "../project/results/stored";
import { attachFixes } from "../project/syntax/attach-fixes";
import type { FileResult, Workspace } from "../project/workspace-interface";
import { problemAt } from "../reports/review/status";
import { counted } from "../support/printable";
import { SourceTexts } from "../support/source-texts";
import { UsageError } from "../support/usage-error";
import { addAnalysisOptions, type AnalysisOptions, workspaceOptions } from "./analysis-options";
import { examples, EXIT } from "./command";
import { addConfigOption } from "./config-option";
import { addExitOption, textStyle } from "./output/options";
import { sift } from "./output/present";
import { withProgress } from "./output/progress";
import { filesToAnalyze, setupProblems, splitInputs, withWorkspace } from "./run-analysis";
import { addSelectionOptions, Selection, type SelectionOptions } from "./selection";

interface AnalyzeOptions extends AnalysisOptions, SelectionOptions {
  readonly output?: string;
  readonly clean?: boolean;
  readonly makefile?: boolean;
  readonly shard?: Shard;
  /** The name of the one result to make. The Makefile adds this to the command line that wrote it. */
  readonly target?: string;
  readonly quiet?: boolean;
  readonly exitZero?: boolean;
}

function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count) throw new InvalidArgumentError("Expected I/N with I from 1 to N, as 2/3.");
  return { index, count };
}

export function define(command: Command, flags: readonly string[] | undefined): void {
  command
    .argument("[input...]", "a compilation database, or source files and folders")
    .option("-o, --output <folder>", "where the results are stored (required)")
    .option("-c, --clean", "first remove the results that the folder holds")
    .option("--shard <i/n>", "analyze only the i-th of n parts of about equal cost", parseShard)
    .option("--makefile", "analyze nothing, but write a Makefile with a target for each file into the folder")
    .addOption(new Option("--target <result>").hideHelp())
    .option("-q, --quiet", "show no progress and no summary");
  addConfigOption(addExitOption(addAnalysisOptions(addSelectionOptions(command))))
    .addHelpText(
      "after",
      examples(
        ["bugpath analyze compile_commands.json -o results", "analyze what has changed"],
        ["bugpath analyze src -o results --skip skip.txt -- -Iinclude", "a folder, but for some files"],
        ["bugpath analyze compile_commands.json -o part2 --shard 2/3", "one job of three"],
      ),
    )
    .action(async (inputs: string[]) => {
      process.exitCode = await analyze(inputs, command.opts(), flags);
    });
}

async function analyze(inputs: readonly string[], options: AnalyzeOptions, flags: readonly string[] | undefined) {
  const { output, target, shard } = options;
  if (output === undefined) throw new UsageError("say with -o in which folder to store the results");
  const { database: compileCommands, paths } = splitInputs(inputs, options);
  const selection = new Selection(options);

  return withWorkspace(workspaceOptions({ ...options, compileCommands }, flags), async (workspace) => {
    const program = await filesToAnalyze(workspace, paths);
    const selected = selection.among(program);
    if (target !== undefined) {
      const files = selected.filter((file) => resultName(file) === target);
      if (files.length === 0) throw new UsageError(`the project has no file for ${target}: write the Makefile again`);
      return analyzeInto(new ResultFolder(output, false), workspace, { files, program, selection }, [], options);
    }
    const files = shard ? filesOfShard(selected, shard) : selected;
    const problems = await setupProblems(workspace, files);
    const folder = new ResultFolder(output, options.clean ?? false);
    prepare(folder, files, problems, JSON.stringify([compileCommands && path.resolve(compileCommands), shard]));
    if (!options.makefile) return analyzeInto(folder, workspace, { files, program, selection }, problems, options);
    writeMakefile(folder, files);
    return EXIT.clean;
  });
}

/** Leaves the folder truthful even if the run gets no further: a file with no result yet has one that says so. */
function prepare(folder: ResultFolder, files: readonly string[], problems: readonly Problem[], run: string): void {
  const unanalyzed = (file: string, why: readonly Problem[]) =>
    storedPlist({ file, reports: [], problems: why, sources: {} });
  const pending = new Map(files.map((file) => [resultName(file), file]));
  for (const name of folder.results()) {
    const source = pending.delete(name) ? undefined : sourceOf(folder.read(name) ?? "");
    if (source && !exists(source)) folder.remove(name);
  }
  for (const [name, file] of pending) {
    folder.write(name, unanalyzed(file, [problemAt("internal", file, 1, "not analyzed: `analyze` has not finished")]));
  }
  const setup = resultName(path.join(encodeURIComponent(run), "settings"));
  if (problems[0]) folder.write(setup, unanalyzed(problems[0].range.file, problems));
  else folder.remove(setup);
}

function writeMakefile(folder: ResultFolder, files: readonly string[]): void {
  const file = path.join(folder.folder, MAKEFILE);
  if (folder.read(MAKEFILE)?.startsWith(MAKEFILE_HEADING) === false) {
    throw new UsageError(`${file} is not one that bugpath wrote: choose another folder`);
  }
  const [, script = "", , ...words] = process.argv;
  const separator = words.includes("--") ? words.indexOf("--") : words.length;
  const before = [
    process.execPath,
    script,
    "analyze",
    ...words.slice(0, separator),
    "-j1",
    "-q",
    "--exit-zero",
    "--target",
  ];
  const targets = files.map(resultName);
  folder.write(MAKEFILE, formatMakefile({ directory: process.cwd(), before, after: words.slice(separator), targets }));
  process.stdout.write(`Wrote ${file} with ${counted(files.length, "target")}. Run it with make -f and -j.\n`);
}

interface Scope {
  readonly files: readonly string[];
  readonly program: readonly string[];
  readonly selection: Selection;
}

async function analyzeInto(
  folder: ResultFolder,
  workspace: Workspace,
  { files, program, selection }: Scope,
  problems: readonly Problem[],
  options: AnalyzeOptions,
): Promise<number> {
  const readText = (file: string) => workspace.readText(file);
  const selected = program.filter((file) => selection.includes(file));
  const request = { program, selected, skips: selection.skips };
  const analyzed = await withProgress(options, (onProgress) =>
    workspace.analyzeFiles(files, { ...request, onProgress }),
  );
  const results = analyzed.map((result) => selection.withoutSkipped(result));
  for (const result of results) {
    const stored = await storable(result, new SourceTexts(readText));
    folder.write(resultName(result.file), storedPlist(stored), Object.keys(stored.sources));
  }

  const { reportSet, tally, status } = await sift({ results, problems, readText }, { exitZero: options.exitZero });
  process.stderr.write(formatProblems(reportSet, textStyle({}, process.stderr.isTTY)));
  if (options.quiet) return status;
  const unchanged = results.filter((result) => result.cached).length;
  const work = `${counted(results.length - unchanged, "file")} analyzed, ${unchanged} unchanged`;
  const skipped = program.length - selected.length;
  process.stdout.write(tallyTables(tally, reportSet.paths) + tallyLine(tally));
  process.stdout.write(`${work}${skipped > 0 ? `, ${skipped} skipped` : ""}. The results are in ${folder.folder}.\n`);
  return status;
}

async function storable({ file, reports: found, problems }: FileResult, sources: SourceTexts): Promise<StoredResult> {
  const reports = await attachFixes(found, (other) => sources.of(other)?.text);
  return { file, reports, problems, sources: digestsOf([file, ...reports.flatMap(filesOf)], sources) };
}
