/** A report's identity from one run to the next. No kind of hash depends on a line number or on a folder. */
import { createHash } from "node:crypto";
import type { Report } from "../../../../shared/report";

export type HashKind =
  "context-sensitive" | "context-free" | "context-free-v2" | "diagnostic-message" | "path-sensitive";

/** `line` is the text of the report's line, without its line end. */
export function reportHash(report: Report, line: string, kind: HashKind): string {
  return createHash("md5")
    .update(ingredients(report, line, kind).join("|||"))
    .digest("hex");
}

function ingredients(report: Report, line: string, kind: HashKind): readonly (string | number)[] {
  const { file, caret } = report.place;
  const fileName = file.replace(/^.*[\\/]/s, "");
  const message = withoutLineNumbers(report.message);
  const column = withoutSpace(line.slice(0, caret.column)).length + Math.max(caret.column - line.length, 0);
  const contextFree = [fileName, message, withoutSpace(line), column, column];
  switch (kind) {
    case "context-sensitive": {
      // The names stand for the message, so that a release may reword it and baselines still hold.
      const names = report.message.match(/`[^`]*`/g) ?? [];
      return [fileName, report.functionName, report.checker, report.cwe, withoutSpace(line), column, ...names];
    }
    case "context-free":
    case "context-free-v2":
      return contextFree;
    case "diagnostic-message":
      return [...contextFree, ...report.steps.map((step) => withoutLineNumbers(step.message))];
    case "path-sensitive": {
      const columns = report.steps.flatMap(({ place }) => [place.start.column, place.end.column]);
      return [fileName, report.checker, message, `${line}\n`, caret.column, caret.column, ...columns];
    }
  }
}

const withoutSpace = (text: string) => text.replace(/\s+/g, "");

/** What CodeChecker calls the static message: without the parts that change while the bug stays the same. */
const withoutLineNumbers = (message: string) => message.replace(/(\bline|\.[a-z]{1,3}:) ?\d+/g, "$1");
