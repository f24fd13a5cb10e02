import path from "node:path";
import type { Command } from "commander";
import type { Problem } from "../../../shared/report";
import { PLAIN_TEXT } from "../formats/format";
import { PathNames } from "../formats/path-names";
import { formatProblems } from "../formats/text";
import { exists } from "../project/files/existence";
import type { Workspace } from "../project/workspace-interface";
import { SourceTexts } from "../support/source-texts";
import { UsageError } from "../support/usage-error";
import { addReadingOptions, addSetupOptions, type AnalysisOptions, workspaceOptions } from "./analysis-options";
import { examples, EXIT } from "./command";
import { explanationText } from "./explain-text";
import { withProgress } from "./output/progress";
import { filesToAnalyze, setupProblems, splitInputs, withWorkspace } from "./run-analysis";

export function define(command: Command, flags: readonly string[] | undefined): void {
  command
    .usage("[options] <function> [path...] [-- compiler flags...]")
    .argument("<function>", "its name, or FILE:NAME for one of several")
    .argument("[path...]", "the files or folders of the program; with none, those of the compilation database");
  addReadingOptions(addSetupOptions(command))
    .addHelpText(
      "after",
      examples(
        ["bugpath explain list_push src", "what calls of a function are taken to do"],
        ["bugpath explain src/list.c:grow -p build", "a static function of one file"],
        ["bugpath explain fopen", "a function of the library"],
      ),
    )
    .addHelpText("after", "\nThe output is YAML. To correct it, paste it under `functions:` in .bugpath.yaml.")
    .action(async (subject: string, inputs: string[]) => {
      const options: AnalysisOptions = command.opts();
      const { database, paths } = splitInputs(inputs, options);
      process.exitCode = await withWorkspace(
        workspaceOptions({ ...options, compileCommands: database }, flags),
        (workspace) => explain(workspace, subject, paths),
      );
    });
}

async function explain(workspace: Workspace, subject: string, paths: readonly string[]): Promise<number> {
  const [, given, name] = /^(?:(.+):)?([\p{L}_$][\p{L}\d_$]*)$/u.exec(subject) ?? [];
  if (name === undefined) throw new UsageError(`expected the name of a function, or FILE:NAME, not \`${subject}\``);
  const file = given && path.resolve(given);
  if (file && !exists(file)) throw new UsageError(`there is no file ${given}`);
  const listed = await (paths.length > 0 ? filesToAnalyze(workspace, paths) : workspace.sourceFiles([]));
  const files = listed.length === 0 && file ? [file] : listed;
  const names = new PathNames(process.cwd());
  // With no file, the settings are those that one in this folder would have.
  const ofSetup = await setupProblems(workspace, files.length > 0 ? files : [path.resolve(`${name}.c`)]);
  const sources = new SourceTexts((each) => workspace.readText(each));
  const tell = (problems: readonly Problem[]) =>
    process.stderr.write(formatProblems({ reports: [], problems, sources, paths: names }, PLAIN_TEXT));
  tell(ofSetup);
  const { explanations, problems } = await withProgress({}, (onProgress) =>
    workspace.explain(name, files, { file, onProgress }),
  );
  tell(problems);
  process.stdout.write(explanations.map((each) => explanationText(each, names)).join("---\n"));
  return problems.length > 0 ? EXIT.incomplete : EXIT.clean;
}
