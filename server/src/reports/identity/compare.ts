import type { Report } from "../../../../shared/report";

/** Ours are MD5 digests; other tools may use longer or shorter ones. */
export const HASH_FORM = /^[0-9a-f]{16,}$/i;

export function hashesOf(reports: readonly Report[]): Set<string> {
  return new Set(reports.flatMap((report) => report.hash ?? []));
}

export function isAmong(report: Report, hashes: ReadonlySet<string>): boolean {
  return report.hash !== undefined && hashes.has(report.hash);
}
