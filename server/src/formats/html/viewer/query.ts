/** Which reports are listed, and in what order. It outlasts the index, so that the keys walk the same list. */
import type { Severity } from "../../../../../shared/report";
import type { PageReport } from "../page-data";
import { reports } from "./data";
import { fileNameOf, statusOf, where } from "./labels";

export const SEVERITIES: readonly Severity[] = ["critical", "high", "medium", "low", "style", "unspecified"];

export const COLUMNS = ["Severity", "Message", "Place", "Checker", "Steps", "Status"] as const;
export type Column = (typeof COLUMNS)[number];

const SORT_KEYS: Record<Column, (report: PageReport) => string | number> = {
  Severity: (report) => SEVERITIES.indexOf(report.severity),
  Message: (report) => report.message,
  Place: where,
  Checker: (report) => report.checker,
  Steps: (report) => report.steps.length,
  Status: statusOf,
};

export const FACETS: Readonly<Record<string, (report: PageReport) => string>> = {
  severity: (report) => report.severity,
  checker: (report) => report.checker,
  file: fileNameOf,
  status: statusOf,
};

export interface Query {
  text: string;
  /** The value that is chosen for each facet; "" for any. */
  facets: Readonly<Record<string, string>>;
  column: Column;
  isDescending: boolean;
}

export const query: Query = { text: "", facets: {}, column: "Severity", isDescending: false };

const collator = new Intl.Collator("en", { numeric: true });

function matches(report: PageReport): boolean {
  const { message, checker, functionName, hash, cwe } = report;
  const text = [message, where(report), checker, functionName, hash, `CWE-${cwe}`].join(" ").toLowerCase();
  const words = query.text.toLowerCase().split(/\s+/);
  return (
    Object.entries(FACETS).every(([name, valueOf]) => !query.facets[name] || valueOf(report) === query.facets[name]) &&
    words.every((word) => text.includes(word))
  );
}

export function listed(): PageReport[] {
  const keyOf = (report: PageReport) => String(SORT_KEYS[query.column](report));
  const direction = query.isDescending ? -1 : 1;
  return reports.filter(matches).sort((a, b) => direction * collator.compare(keyOf(a), keyOf(b)));
}
