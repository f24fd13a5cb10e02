import path from "node:path";
import { Command } from "commander";
import { addAnalysisOptions, workspaceOptions } from "../../server/src/cli/analysis-options";
import { setupProblems } from "../../server/src/cli/run-analysis";
import { openWorkspace } from "../../server/src/project/workspace";

/** One for all cases, so that the compiler is asked and each header is read only once. */
const workspace = openWorkspace({ roots: [], jobs: 0, cache: false });

/** `bugpath check FILE ARGS` in the file's folder, with no worker. `text` stands in for the file's content. */
export async function checkInProcess(file, args, text?) {
  const directory = path.dirname(file);
  const separator = args.includes("--") ? args.indexOf("--") : args.length;
  const command = addAnalysisOptions(new Command()).argument("[other...]").option("--verify").exitOverride();
  command.parse(args.slice(0, separator), { from: "user" });
  const { roots, settings, flags } = workspaceOptions(command.opts(), args.slice(separator + 1), directory);
  const files = [file, ...command.args.map((other) => path.resolve(directory, other))];
  workspace.configure({ roots, settings, flags });
  workspace.setOverlay(file, text);
  await setupProblems(workspace, files);
  return { results: await workspace.analyzeFiles(files), readText: (name) => workspace.readText(name) };
}
