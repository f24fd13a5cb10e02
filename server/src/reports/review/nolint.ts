/** clang-tidy's comments: `NOLINT`, `NOLINTNEXTLINE` and `NOLINTBEGIN` … `NOLINTEND`, each with an optional list. */
import type { Problem } from "../../../../shared/report";
import type { CommentLine } from "./comment-lines";
import { problemAt } from "./status";
import { type Suppression, wholeLines } from "./suppression";

const MARKER = /\bNOLINT(NEXTLINE|BEGIN|END)?\b(?:\(([^)]*)\))?/g;

export function nolintRegions(
  file: string,
  lines: ReadonlyMap<number, CommentLine>,
  complain: (problem: Problem) => void,
): Suppression[] {
  const regions: Suppression[] = [];
  const begun: { line: number; list: string }[] = [];
  const add = (first: number, last: number, list: string) => {
    regions.push({ range: wholeLines(file, first, last), checkers: list.split(","), reason: "NOLINT comment" });
  };
  const unpaired = (line: number, has: string, lacks: string) =>
    complain(problemAt("warning", file, line, `this ${has} has no ${lacks} with the same list, and so no effect`));

  for (const [line, { text }] of lines) {
    for (const [, kind, written = "*"] of text.matchAll(MARKER)) {
      const list = written.replace(/\s+/g, "");
      if (kind === undefined) add(line, line, list);
      else if (kind === "NEXTLINE") add(line + 1, line + 1, list);
      else if (kind === "BEGIN") begun.push({ line, list });
      else {
        const index = begun.findLastIndex((begin) => begin.list === list);
        if (index < 0) unpaired(line, "NOLINTEND", "NOLINTBEGIN");
        else add(begun.splice(index, 1)[0]!.line, line, list);
      }
    }
  }
  for (const { line } of begun) unpaired(line, "NOLINTBEGIN", "NOLINTEND");
  return regions;
}
