/** The closing words of a run. */
import type { Report, Severity } from "../../../shared/report";
import { counted, printable } from "../support/printable";
import type { PathNames } from "./path-names";

export interface Tally {
  readonly reports: readonly Report[];
  readonly files: number;
  /** The files that were not analyzed whole. */
  readonly incomplete: readonly string[];
  /** How many reports were left out for their review status, and for being in the baseline. */
  readonly reviewed: number;
  readonly known: number;
}

export const SEVERITIES: readonly Severity[] = ["critical", "high", "medium", "low", "style", "unspecified"];

export function tallyLine({ reports, files, incomplete, reviewed, known }: Tally): string {
  const hidden = [reviewed > 0 && `${reviewed} by review status`, known > 0 && `${known} by the baseline`];
  const aside = reviewed + known > 0 ? ` (left out: ${hidden.filter(Boolean).join(", ")})` : "";
  const found = reports.length > 0 ? counted(reports.length, "report") : "No reports";
  const gaps = incomplete.length > 0 ? ` ${counted(incomplete.length, "file")} not analyzed whole.` : "";
  return `${found} from ${counted(files, "file")}${aside}.${gaps}\n`;
}

export function tallyTables({ reports, incomplete }: Tally, paths: PathNames): string {
  const countBy = (keyOf: (report: Report) => string) => {
    const counts = new Map<string, number>();
    for (const key of reports.map(keyOf).sort()) counts.set(key, (counts.get(key) ?? 0) + 1);
    return [...counts].sort((a, b) => b[1] - a[1]);
  };
  const rank = (name: string) => SEVERITIES.findIndex((severity) => severity === name);
  const row = ([name, count]: [string, number]) => `${String(count).padStart(6)}  ${name}`;
  const bySeverity = countBy((report) => report.severity).sort((a, b) => rank(a[0]) - rank(b[0]));
  const sections = {
    "By severity": bySeverity.map(row),
    "By checker": countBy((report) => report.checker).map(row),
    "By file": countBy((report) => paths.short(report.place.file)).map(row),
    "Not analyzed whole": incomplete.map((file) => `        ${paths.short(file)}`),
  };
  return Object.entries(sections)
    .filter(([, rows]) => rows.length > 0)
    .map(([title, rows]) => `${[title, ...rows].map(printable).join("\n")}\n\n`)
    .join("");
}
