import type { Position, Range, Report } from "../../../../shared/report";
import { wildcardMatcher } from "../../support/wildcard";

/** A stretch of code in which some checkers are silenced. */
export interface Suppression {
  readonly range: Range;
  /** Checkers, groups or globs. The last one that matches decides, and a leading `-` excepts. */
  readonly checkers: readonly string[];
  readonly reason: string;
}

export function wholeLines(file: string, first: number, last: number): Range {
  return { file, start: { line: first, column: 1 }, end: { line: last + 1, column: 1 } };
}

/** Memory, descriptors and other resources that are never released. */
const LEAK_CWES = new Set([401, 404, 772, 775]);

const isBefore = (a: Position, b: Position) => a.line < b.line || (a.line === b.line && a.column < b.column);

function holds(range: Range, { file, caret }: Report["place"]): boolean {
  return range.file === file && !isBefore(caret, range.start) && isBefore(caret, range.end);
}

function names(pattern: string, checker: string): boolean {
  const name = pattern.replace(/^-?(?:clang-analyzer-|bugpath-)?/, "");
  if (name === "all" || checker.startsWith(`${name}.`)) return true;
  return [checker, `clang-analyzer-${checker}`].some(wildcardMatcher(name));
}

export function suppresses({ range, checkers }: Suppression, report: Report): boolean {
  if (!holds(range, report.place)) return false;
  return checkers.findLast((pattern) => names(pattern, report.checker))?.startsWith("-") === false;
}

/** Whether a `suppress` attribute covers the report. As in clang, one on the allocation also covers its leak. */
export function attributeCovers(range: Range, report: Report): boolean {
  const allocation = LEAK_CWES.has(report.cwe) ? report.steps.find((step) => step.kind === "event") : undefined;
  return holds(range, report.place) || (allocation !== undefined && holds(range, allocation.place));
}
