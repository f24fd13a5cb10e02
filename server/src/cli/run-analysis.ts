/** The steps that every command which analyzes begins with. */
import path from "node:path";
import type { Problem } from "../../../shared/report";
import { exists } from "../project/files/existence";
import { openWorkspace } from "../project/workspace";
import type { Workspace, WorkspaceOptions } from "../project/workspace-interface";
import { mergeProblems } from "../reports/identity/merge";
import { problemAt } from "../reports/review/status";
import { UsageError } from "../support/usage-error";

const NO_CHECKS = "every checker is turned off, so no bug can be reported; turn some on with -e";

/** Runs `work` on a workspace, and then stops its workers. */
export async function withWorkspace<T>(
  options: WorkspaceOptions,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  for (const named of [options.settingsFile, options.settings?.compilationDatabase]) {
    if (named !== undefined && !exists(named)) throw new UsageError(`there is no file or folder ${named}`);
  }
  const workspace = openWorkspace(options);
  try {
    return await work(workspace);
  } finally {
    await workspace.close();
  }
}

/** Tells a compilation database among the arguments from the files and folders. It takes the place of `-p`. */
export function splitInputs(inputs: readonly string[], { compileCommands }: { readonly compileCommands?: string }) {
  const databases = inputs.filter((input) => /(\.json|\bcompile_flags\.txt)$/i.test(input));
  if (databases.length > 1) throw new UsageError("give one compilation database at a time");
  return { database: databases[0] ?? compileCommands, paths: inputs.filter((input) => !databases.includes(input)) };
}

/** The files that the command line names. To find none is wrong use, and never a clean result. */
export async function filesToAnalyze(workspace: Workspace, paths: readonly string[]): Promise<readonly string[]> {
  const files = await workspace.sourceFiles(paths.map((given) => path.resolve(given)));
  if (files.length > 0) return files;
  throw new UsageError(
    paths.length > 0
      ? `no source file in ${paths.join(", ")}`
      : "nothing to analyze: name a file or a folder, or with -p a compilation database that lists some",
  );
}

/**
 * What is wrong in the settings files and databases of these files, each fault once. A wrong option on the command
 * line, or a database that is of no use at all, is thrown as wrong use.
 */
export async function setupProblems(workspace: Workspace, files: readonly string[]): Promise<Problem[]> {
  const setups = await Promise.all(files.map((file) => workspace.setupOf(file)));
  const problems = mergeProblems([...new Set(setups.flatMap((setup) => setup.problems))]);
  const fatal = problems.filter(({ kind, range }) => range.file === "" || kind === "unreadable");
  const describe = ({ range, message }: Problem) => (range.file && `${range.file}:${range.start.line}: `) + message;
  if (fatal.length > 0) throw new UsageError(fatal.map(describe).join("\n"));
  const idle = files.filter((_, index) => setups[index]?.checks.length === 0);
  return [...problems, ...idle.slice(0, 1).map((file) => problemAt("warning", file, 1, NO_CHECKS))];
}
