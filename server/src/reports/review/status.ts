import type { Problem, Report, ReviewStatus } from "../../../../shared/report";

export type Review = NonNullable<Report["review"]>;

export const REVIEW_STATUSES = ["unreviewed", "confirmed", "false_positive", "intentional", "suppress"] as const;

export function statusOf(report: Report): ReviewStatus {
  return report.review?.status ?? "unreviewed";
}

/** Whether the report still asks for work, and so is shown and fails a run. */
export function isOpen(report: Report): boolean {
  const status = statusOf(report);
  return status === "unreviewed" || status === "confirmed";
}

export function problemAt(kind: Problem["kind"], file: string, line: number, message: string): Problem {
  const start = { line, column: 1 };
  return { kind, message, range: { file, start, end: start } };
}
