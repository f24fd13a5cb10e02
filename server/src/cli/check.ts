import type { Command } from "commander";
import type { Problem } from "../../../shared/report";
import type { FileResult, Workspace } from "../project/workspace-interface";
import { UsageError } from "../support/usage-error";
import { addAnalysisOptions, type AnalysisOptions, workspaceOptions } from "./analysis-options";
import { examples } from "./command";
import { addConfigOption } from "./config-option";
import { addOutputOptions, type OutputOptions } from "./output/options";
import { present } from "./output/present";
import { withProgress } from "./output/progress";
import { filesToAnalyze, setupProblems, splitInputs, withWorkspace } from "./run-analysis";
import { addSelectionOptions, Selection, type SelectionOptions } from "./selection";

interface CheckOptions extends AnalysisOptions, OutputOptions, SelectionOptions {
  readonly build?: string;
  readonly verify?: boolean;
  readonly analyzerStats?: boolean;
}

export function define(command: Command, flags: readonly string[] | undefined): void {
  command
    .usage("[options] [path...] [-- compiler flags...]")
    .argument("[path...]", "files or folders; with none, every file of the compilation database")
    .option("-b, --build <command>", "run this build, and analyze what it compiles");
  addConfigOption(addAnalysisOptions(addSelectionOptions(command)));
  addOutputOptions(command, "analysis");
  command
    .option("--analyzer-stats", "print the steps that each function took")
    .option("--verify", "hold the reports against the expected-warning comments of the source")
    .addHelpText(
      "after",
      examples(
        ["bugpath check main.c", "one file"],
        ["bugpath check src -- -Iinclude -DNDEBUG", "a folder, with these compiler flags"],
        ["bugpath check -p build -e sensitive -d deadcode", "a compilation database, with other checks"],
        ['bugpath check -b "make clean all"', "record a build, and analyze it"],
        ["bugpath check --format sarif -o bugs.sarif", "for a code-scanning service"],
      ),
    )
    .addHelpText("after", "\nExit status: 0 no report, 1 wrong use, 2 reports, 3 some file was not analyzed whole.")
    .action(async (inputs: string[]) => {
      const options: CheckOptions = command.opts();
      const { database, paths } = splitInputs(inputs, options);
      const run = (compileCommands: string | undefined, problems: readonly Problem[]) =>
        withWorkspace(workspaceOptions({ ...options, compileCommands }, flags), (workspace) =>
          check(workspace, paths, problems, options),
        );
      if (options.build !== undefined && (flags || database !== undefined)) {
        throw new UsageError("-b takes the flags from the build, so it goes with neither -p nor flags after --");
      }
      process.exitCode = await (options.build === undefined
        ? run(database, [])
        : (await import("./recorded-build")).withRecordedBuild(options.build, options, run));
    });
}

async function check(
  workspace: Workspace,
  paths: readonly string[],
  ofBuild: readonly Problem[],
  options: CheckOptions,
): Promise<number> {
  const selection = new Selection(options);
  const program = await filesToAnalyze(workspace, paths);
  const files = selection.among(program);
  const problems = [...ofBuild, ...(await setupProblems(workspace, files))];
  const request = { program, selected: files, skips: selection.skips };
  const analyzed = await withProgress(options, (onProgress) =>
    workspace.analyzeFiles(files, { ...request, onProgress }),
  );
  const results = analyzed.map((result) => selection.withoutSkipped(result));
  const readText = (file: string) => workspace.readText(file);
  if (options.analyzerStats || results.some(({ debug }) => debug.length > 0)) {
    (await import("./debug-output")).printDebugOutput(results, options.analyzerStats);
  }
  if (options.verify) return (await import("./verify")).printMismatches(results, readText);
  const showsFixes = options.format === "sarif" || options.f?.parseableFixes;
  return present({ results: showsFixes ? await withFixes(results, workspace) : results, problems, readText }, options);
}

async function withFixes(results: readonly FileResult[], workspace: Workspace): Promise<FileResult[]> {
  const { attachFixes } = await import("../project/syntax/attach-fixes");
  const fix = async (result: FileResult) => attachFixes(result.reports, (file) => workspace.readText(file));
  return Promise.all(results.map(async (result) => ({ ...result, reports: await fix(result) })));
}
