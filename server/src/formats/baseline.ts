/** CodeChecker's baseline: the sorted hashes, one a line. */
import { hashesOf } from "../reports/identity/compare";
import type { Findings } from "./format";

export function formatBaseline({ reports }: Findings): string {
  return formatHashes(hashesOf(reports));
}

export function formatHashes(hashes: Iterable<string>): string {
  return [...hashes]
    .sort()
    .map((hash) => `${hash}\n`)
    .join("");
}
