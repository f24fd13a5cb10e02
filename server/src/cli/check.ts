import type { Command } from "commander";
import type { FileResult, Workspace } from "../project/service";
import { addAnalysisOptions, type AnalysisOptions, workspaceOptions } from "./analysis-options";
import { examples } from "./command";
import { addOutputOptions, type OutputOptions } from "./output/options";
import { present } from "./output/present";
import { withProgress } from "./output/progress";
import { filesToAnalyze, setupProblems, withWorkspace } from "./run-analysis";

interface CheckOptions extends AnalysisOptions, OutputOptions {
  readonly verify?: boolean;
  readonly analyzerStats?: boolean;
}

export function define(command: Command, flags: readonly string[] | undefined): void {
  command
    .usage("[options] [path...] [-- compiler flags...]")
    .argument("[path...]", "files or folders; with none, every file of the compilation database");
  addAnalysisOptions(command);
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
        ["bugpath check --format sarif -o bugs.sarif", "for a code-scanning service"],
      ),
    )
    .addHelpText("after", "\nExit status: 0 no report, 1 wrong use, 2 reports, 3 some file was not analyzed whole.")
    .action(async (paths: string[], options: CheckOptions) => {
      process.exitCode = await withWorkspace(workspaceOptions(options, flags), (workspace) =>
        check(workspace, paths, options),
      );
    });
}

async function check(workspace: Workspace, paths: readonly string[], options: CheckOptions): Promise<number> {
  const files = await filesToAnalyze(workspace, paths);
  const problems = await setupProblems(workspace, files);
  const results = await withProgress(options, (onProgress) => workspace.analyzeFiles(files, { onProgress }));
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
