/** CodeChecker's baseline: the sorted hashes, one a line. */
import { hashesOf } from "../reports/identity/compare";
import type { ReportSet } from "./format";

export function formatBaseline({ reports }: ReportSet): string {
  return formatHashes(hashesOf(reports));
}

export function formatHashes(hashes: Iterable<string>): string {
  return [...hashes]
    .sort()
    .map((hash) => `${hash}\n`)
    .join("");
}
