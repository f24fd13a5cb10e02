/** Reports as they are to be shown now. */
import { basename } from "node:path";
import type { ReportView, StepView } from "../../../shared/protocol";
import type { Range } from "../../../shared/report";
import type { FileName } from "./documents";
import type { Analysis, TrackedReport, Results } from "./results";
import { type Located, locationOf, type Snapshot } from "./snapshot";

/** A report at the place where one file shows it. */
export interface Shown {
  readonly tracked: TrackedReport;
  readonly at: Located;
  readonly message: string;
  /** The report lies in another file, and `at` is only where this one leads to it. */
  readonly isElsewhere: boolean;
}

/** The reports that lie in a file, whichever analysis found them, and those of its own analysis that lie elsewhere. */
export function shownIn(results: Results, key: string): Shown[] {
  const shown = new Map<string, Shown>();
  for (const analysis of results.concerning(key)) {
    for (const tracked of analysis.trackedReports) {
      const { report, snapshot } = tracked;
      const isElsewhere = snapshot.of(report.place.file).key !== key;
      if (isElsewhere && analysis.key !== key) continue;
      const place = snapshot.locate(report.place);
      const message = currentMessage(tracked, report.message);
      const identity = JSON.stringify([report.checker, place.key, place.range, message]);
      if (place.isGone || shown.has(identity)) continue;
      const lastStepHere = isElsewhere
        ? report.steps.findLast((step) => snapshot.of(step.place.file).key === key)
        : undefined;
      const at = !isElsewhere
        ? place
        : snapshot.locate(lastStepHere?.place ?? inclusionOf(snapshot, analysis, report.place.file));
      shown.set(identity, {
        tracked,
        at,
        message: isElsewhere ? saidFromAfar(report.place, place, message) : message,
        isElsewhere,
      });
    }
  }
  return [...shown.values()].sort((left, right) => left.at.extent.start - right.at.extent.start);
}

export function saidFromAfar({ file }: Range, { range }: Located, message: string): string {
  return `In ${basename(file)}:${range.start.line + 1}: ${message}`;
}

/** The line of `includer` that includes `header`; or else its first `#include`, or its first line. */
export function inclusionOf(snapshot: Snapshot, includer: FileName, header: string): Range {
  const { source } = snapshot.of(includer.file);
  const includes = [...(source?.text.matchAll(/#[ \t]*include[ \t]*["<]([^">\r\n]+)[">]/g) ?? [])];
  const match = includes.find(([, name]) => basename(name ?? "") === basename(header)) ?? includes[0];
  const { start, end } = match
    ? { start: match.index, end: match.index + match[0].length }
    : (source?.line(1) ?? { start: 0, end: 0 });
  const origin = { line: 1, column: 1 };
  return { file: includer.file, start: source?.positionAt(start) ?? origin, end: source?.positionAt(end) ?? origin };
}

/** A message whose "line 9" follows the step that it means. */
export function currentMessage({ report, snapshot }: TrackedReport, message: string): string {
  return message.replace(/`[^`]*`|\bline (\d+)\b(?! of\b)/g, (match, line?: string) => {
    const step = report.steps.find(
      ({ place }) => place.file === report.place.file && place.start.line === Number(line),
    );
    return step ? `line ${snapshot.locate(step.place).range.start.line + 1}` : match;
  });
}

/** The path in order, without its nesting. */
export function stepsOf(tracked: TrackedReport): (StepView & { readonly depth: number })[] {
  return tracked.report.steps.map(({ kind, place, message, depth, functionName, values }, index) => ({
    number: index + 1,
    kind,
    location: locationOf(tracked.snapshot.locate(place)),
    message: currentMessage(tracked, message),
    functionName,
    values: values ?? [],
    children: [],
    depth,
  }));
}

export function viewOf(tracked: TrackedReport): ReportView {
  const { checker, title, message, severity, cwe, place, functionName, analyzer } = tracked.report;
  const steps: StepView[] = [];
  const calls: { readonly depth: number; readonly children: StepView[] }[] = [];
  for (const { depth, ...step } of stepsOf(tracked)) {
    while (calls.length > 0 && calls.at(-1)!.depth >= depth) calls.pop();
    const children: StepView[] = [];
    (calls.at(-1)?.children ?? steps).push({ ...step, children });
    if (step.kind === "call") calls.push({ depth, children });
  }
  return {
    id: tracked.id,
    checker,
    title,
    message: currentMessage(tracked, message),
    severity,
    cwe,
    location: locationOf(tracked.snapshot.locate(place)),
    functionName,
    steps,
    stepCount: tracked.report.steps.length,
    analyzer,
  };
}

/** The reports whose code has not been deleted since. */
export function standingReports(analysis: Analysis | undefined): TrackedReport[] {
  return analysis?.trackedReports.filter(({ report, snapshot }) => !snapshot.locate(report.place).isGone) ?? [];
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}
