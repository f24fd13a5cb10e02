/** Findings as they are to be shown now. */
import { basename } from "node:path";
import type { ReportView, StepView } from "../../../shared/protocol";
import type { Range } from "../../../shared/report";
import type { FileName } from "./documents";
import type { Analysis, Finding, Results } from "./results";
import { type Located, locationOf, type Snapshot } from "./snapshot";

/** A finding at the place where one file shows it. */
export interface Shown {
  readonly finding: Finding;
  readonly at: Located;
  readonly message: string;
  /** The finding lies in another file, and `at` is only where this one leads to it. */
  readonly isElsewhere: boolean;
}

/** The findings that lie in a file, whichever analysis found them, and those of its own analysis that lie elsewhere. */
export function shownIn(results: Results, key: string): Shown[] {
  const shown = new Map<string, Shown>();
  for (const analysis of results.concerning(key)) {
    for (const finding of analysis.findings) {
      const { report, snapshot } = finding;
      const isElsewhere = snapshot.of(report.place.file).key !== key;
      if (isElsewhere && analysis.key !== key) continue;
      const place = snapshot.locate(report.place);
      const message = currentMessage(finding, report.message);
      const identity = JSON.stringify([report.checker, place.key, place.range, message]);
      if (place.isGone || shown.has(identity)) continue;
      const lastStepHere = isElsewhere
        ? report.steps.findLast((step) => snapshot.of(step.place.file).key === key)
        : undefined;
      const at = !isElsewhere
        ? place
        : snapshot.locate(lastStepHere?.place ?? inclusionOf(snapshot, analysis, report.place.file));
      shown.set(identity, {
        finding,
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
export function currentMessage({ report, snapshot }: Finding, message: string): string {
  return message.replace(/`[^`]*`|\bline (\d+)\b(?! of\b)/g, (match, line?: string) => {
    const step = report.steps.find(
      ({ place }) => place.file === report.place.file && place.start.line === Number(line),
    );
    return step ? `line ${snapshot.locate(step.place).range.start.line + 1}` : match;
  });
}

/** The path in order, without its nesting. */
export function stepsOf(finding: Finding): (StepView & { readonly depth: number })[] {
  return finding.report.steps.map(({ kind, place, message, depth, functionName, values }, index) => ({
    number: index + 1,
    kind,
    location: locationOf(finding.snapshot.locate(place)),
    message: currentMessage(finding, message),
    functionName,
    values: values ?? [],
    children: [],
    depth,
  }));
}

export function viewOf(finding: Finding): ReportView {
  const { checker, title, message, severity, cwe, place, functionName, analyzer } = finding.report;
  const steps: StepView[] = [];
  const calls: { readonly depth: number; readonly children: StepView[] }[] = [];
  for (const { depth, ...step } of stepsOf(finding)) {
    while (calls.length > 0 && calls.at(-1)!.depth >= depth) calls.pop();
    const children: StepView[] = [];
    (calls.at(-1)?.children ?? steps).push({ ...step, children });
    if (step.kind === "call") calls.push({ depth, children });
  }
  return {
    id: finding.id,
    checker,
    title,
    message: currentMessage(finding, message),
    severity,
    cwe,
    location: locationOf(finding.snapshot.locate(place)),
    functionName,
    steps,
    stepCount: finding.report.steps.length,
    analyzer,
  };
}

/** The findings whose code has not been deleted since. */
export function standingFindings(analysis: Analysis | undefined): Finding[] {
  return analysis?.findings.filter(({ report, snapshot }) => !snapshot.locate(report.place).isGone) ?? [];
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}
