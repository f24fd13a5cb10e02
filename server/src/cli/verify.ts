import { verify } from "../analysis/verify";
import { PathNames } from "../formats/path-names";
import { canonicalPath } from "../project/files/canonical-path";
import type { FileResult } from "../project/workspace-interface";
import { isOpen } from "../reports/review/status";
import { printable } from "../support/printable";
import type { ReadText } from "../support/source-texts";
import { EXIT } from "./command";

/** One line for each difference between the results and what the comments of their files expect. */
export function mismatchesOf(results: readonly FileResult[], readText: ReadText): string[] {
  const paths = new PathNames(process.cwd());
  return results
    .flatMap(({ file, reports, problems }) =>
      verify({ file: canonicalPath(file), reports: reports.filter(isOpen), problems, readText }),
    )
    .map(({ file, line, message }) => printable(`${paths.short(file)}:${line}: error: ${message}`));
}

export function printMismatches(results: readonly FileResult[], readText: ReadText): number {
  const lines = mismatchesOf(results, readText);
  process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  return lines.length > 0 ? EXIT.reports : EXIT.clean;
}
