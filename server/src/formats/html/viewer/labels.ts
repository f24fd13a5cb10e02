/** How both views name and show things. */
import type { Severity } from "../../../../../shared/report";
import type { PageReport, Spot } from "../page-data";
import { files, reports } from "./data";
import { type Child, element } from "./dom";

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A message, with what it has in backquotes set as code. */
export function prose(text: string): Child {
  return text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

export function fileNameOf({ file }: Spot): string {
  return files[file]!.name;
}

export function where(spot: Spot): string {
  return `${fileNameOf(spot)}:${spot.line}`;
}

export function badge(severity: Severity, text: string = severity): HTMLElement {
  return element(`span.badge.${severity}`, {}, text);
}

export function statusOf(report: PageReport): string {
  return report.status.replace("_", " ");
}

export function linkTo(report: PageReport): string {
  return `#report-${reports.indexOf(report) + 1}`;
}

export function linkedReport(link: string): PageReport | undefined {
  return reports[Number(/^#report-(\d+)$/.exec(link)?.[1]) - 1];
}
