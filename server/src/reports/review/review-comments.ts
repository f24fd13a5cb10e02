/** CodeChecker's comments: `// codechecker_false_positive [core.NullDereference] reason`, above the report's line. */
import type { Problem, Report, ReviewStatus } from "../../../../shared/report";
import type { CommentLine } from "./comment-lines";
import { problemAt, type Review } from "./status";

/** As in CodeChecker, `suppress` is an older word for a false positive. */
const STATUS_OF_MARKER = new Map<string, ReviewStatus>([
  ["codechecker_suppress", "false_positive"],
  ["codechecker_false_positive", "false_positive"],
  ["codechecker_intentional", "intentional"],
  ["codechecker_confirmed", "confirmed"],
]);

/** Each marked comment in the block above `line`, joined with the lines that continue it. */
function markedAbove(lines: ReadonlyMap<number, CommentLine>, line: number): { line: number; text: string }[] {
  const marked = [];
  let rest = "";
  for (let above = line - 1; lines.get(above)?.alone; above--) {
    rest = `${lines.get(above)!.text} ${rest}`;
    if (!rest.startsWith("codechecker_")) continue;
    marked.unshift({ line: above, text: rest.replace(/\s+/g, " ").trim() });
    rest = "";
  }
  return marked;
}

export function reviewByComment(
  { place, checker }: Report,
  lines: ReadonlyMap<number, CommentLine>,
  complain: (problem: Problem) => void,
): Review | undefined {
  const matching = markedAbove(lines, place.caret.line).flatMap(({ line, text }) => {
    const [, marker = "", list = "", reason = ""] = /^(\w+) ?\[([^\]]*)\] ?(.*)$/.exec(text) ?? [];
    const status = STATUS_OF_MARKER.get(marker);
    const names = list.match(/[^,\s]+/g);
    if (status && names) {
      return names.some((name) => name === "all" || checker.includes(name)) ? [{ line, status, reason }] : [];
    }
    const markers = [...STATUS_OF_MARKER.keys()].join(", ");
    const message = `this review comment is misspelled and has no effect: expected one of ${markers}, then \`[checker]\``;
    complain(problemAt("warning", place.file, line, message));
    return [];
  });
  const [first, second] = matching;
  if (!first) return undefined;
  if (!second) return { status: first.status, reason: first.reason };
  const message = `multiple review comments apply to ${checker}, on lines ${first.line} and ${second.line}: keep one`;
  complain(problemAt("syntax", place.file, second.line, message));
  return { status: "unreviewed", reason: "" };
}
