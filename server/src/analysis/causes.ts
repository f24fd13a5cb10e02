import type { Report } from "../../../shared/report";
import { mergeReports } from "../reports/identity/merge";

function isPlainer(a: Report, b: Report): boolean {
  return a.steps.length === b.steps.length ? mergeReports([a, b])[0] === a : a.steps.length < b.steps.length;
}

/** The report with the shortest path for each cause. The order in which they come makes no difference. */
export function oneForEachCause(reports: readonly Report[]): Report[] {
  const kept = new Map<string, Report>();
  for (const report of reports) {
    const key = `${report.checker} ${report.cause}`;
    const rival = kept.get(key);
    if (!rival || isPlainer(report, rival)) kept.set(key, report);
  }
  return mergeReports([...kept.values()]);
}
