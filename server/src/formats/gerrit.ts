/** A review for Gerrit's "set review" endpoint. It votes against a change with reports or unanalyzed code. */
import type { Report } from "../../../shared/report";
import { counted } from "../support/printable";
import { type ReportSet, type FormatOptions, toJson } from "./format";

export function formatGerrit({ reports, problems, paths, sources }: ReportSet, { gerrit = {} }: FormatOptions): string {
  const describe = ({ severity, message, checker, place: { file, caret } }: Report) => {
    const heading = `[${severity.toUpperCase()}] ${paths.portable(file)}:${caret.line}:${caret.column}`;
    return `${heading}: ${message} [${checker}]\n${sources.line(file, caret.line) ?? ""}\n`;
  };
  const comments = new Map<string, object[]>();
  const elsewhere: string[] = [];
  for (const report of reports) {
    const name = paths.portable(report.place.file);
    const isChanged = gerrit.changedFiles?.some((changed) => `/${name}`.endsWith(`/${changed}`)) ?? true;
    const { line, column } = report.place.caret;
    const range = { start_line: line, start_character: column, end_line: line, end_character: column };
    if (!isChanged) elsewhere.push(describe(report));
    else comments.set(name, [...(comments.get(name) ?? []), { range, message: describe(report) }]);
  }

  const faults = problems
    .filter((problem) => problem.kind !== "warning")
    .map(({ range, message }) => `${paths.portable(range.file)}:${range.start.line}: ${message}`);
  const paragraphs = [
    `bugpath has ${counted(reports.length, "report")}.`,
    elsewhere.length > 0 && `In files that this change does not touch:\n${elsewhere.join("\n")}`,
    faults.length > 0 && `Some code was not analyzed:\n${faults.join("\n")}`,
    gerrit.reportUrl && `Full report: ${gerrit.reportUrl}`,
  ];
  const vote = reports.length + faults.length > 0 ? -1 : 1;
  return toJson({
    tag: "jenkins",
    message: paragraphs.filter(Boolean).join("\n\n"),
    labels: { "Code-Review": vote, Verified: vote },
    comments: Object.fromEntries(comments),
  });
}
