import type { Report } from "../../../../shared/report";

export function hashesOf(reports: readonly Report[]): Set<string> {
  return new Set(reports.flatMap((report) => report.hash ?? []));
}

export function isAmong(report: Report, hashes: ReadonlySet<string>): boolean {
  return report.hash !== undefined && hashes.has(report.hash);
}
