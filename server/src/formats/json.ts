/** CodeChecker's report JSON, version 1, with `cwe` on each report. */
import type { Place, Position, Range } from "../../../shared/report";
import { statusOf } from "../reports/review/status";
import { analyzerOf, type ReportSet, toJson } from "./format";

/** CodeChecker's ranges end on their last character. */
export function lastOf({ start, end }: Range): Position {
  return { line: end.line, column: Math.max(end.column - 1, end.line === start.line ? start.column : 1) };
}

function rangeJson(range: Range) {
  const last = lastOf(range);
  return { start_line: range.start.line, start_col: range.start.column, end_line: last.line, end_col: last.column };
}

export function formatJson({ reports, paths, resultFileOf }: ReportSet): string {
  const fileJson = (file: string) => ({ id: file, path: paths.trimmed(file), original_path: file });
  const eventJson = ({ place, message }: { place: Place; message: string }) => ({
    file: fileJson(place.file),
    line: place.caret.line,
    column: place.caret.column,
    message,
    range: rangeJson(place),
  });
  return toJson({
    version: 1,
    reports: reports.map((report) => ({
      analyzer_result_file_path: resultFileOf?.(report) ?? null,
      file: fileJson(report.place.file),
      line: report.place.caret.line,
      column: report.place.caret.column,
      message: report.message,
      checker_name: report.checker,
      severity: report.severity.toUpperCase(),
      cwe: report.cwe,
      report_hash: report.hash ?? null,
      analyzer_name: analyzerOf(report),
      category: report.title,
      type: null,
      review_status: statusOf(report),
      bug_path_events: report.steps.map(eventJson),
      bug_path_positions: report.steps.map(({ place }) => ({ range: rangeJson(place), file: fileJson(place.file) })),
      notes: report.notes.map(eventJson),
      macro_expansions: report.macros.map(({ name, place, expansion }) => ({
        name,
        ...eventJson({ place, message: expansion }),
      })),
      annotations: {},
    })),
  });
}
