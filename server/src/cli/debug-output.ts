import path from "node:path";
import { PathNames } from "../formats/path-names";
import { writeAtomically } from "../project/files/atomic-write";
import type { FileResult } from "../project/workspace-interface";
import { counted, printable } from "../support/printable";

function statisticsOf({ file, analyzed, skipped, cached }: FileResult, paths: PathNames): string[] {
  const name = paths.short(file);
  const steps = analyzed.reduce((sum, fn) => sum + fn.steps, 0);
  const cut = analyzed.filter(({ complete }) => !complete).length;
  return [
    ...analyzed.map(
      (fn) =>
        `${paths.short(fn.file)}:${fn.line}: ${fn.name}: ${counted(fn.steps, "step")}${fn.complete ? "" : ", out of budget"}`,
    ),
    `${name}: ${counted(analyzed.length, "function")}, ${counted(steps, "step")}, ${cut} out of budget, ` +
      `${skipped.length} left out${cached ? " (from the cache)" : ""}`,
  ];
}

/** What the debug checkers printed goes to standard error, and the files that they drew into the working directory. */
export function printDebugOutput(results: readonly FileResult[], withStatistics = false): void {
  const paths = new PathNames(process.cwd());
  const lines = results.flatMap((result) => [
    ...result.debug.flatMap(({ text, fileName }) => {
      if (fileName === undefined) return text.replace(/\n$/, "").split("\n");
      writeAtomically(path.resolve(path.basename(fileName)), text);
      return `wrote ${path.basename(fileName)}`;
    }),
    ...(withStatistics ? statisticsOf(result, paths) : []),
  ]);
  process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(""));
}
