/** What the analysis of one function gives, as plain data that crosses threads and the cache. */
import type { Problem, Report } from "../../../shared/report";

/** A function from whose start paths are followed. */
export interface Entry {
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

/** Stands for the checks that look at a unit as a whole. No function has this name. */
export const WHOLE_UNIT = "";

/** What a debug checker printed, or, if `fileName` is set, wants written to a file of that name. */
export interface DebugOutput {
  readonly text: string;
  readonly fileName?: string;
}

export interface FunctionResult {
  readonly name: string;
  readonly reports: readonly Report[];
  readonly debug: readonly DebugOutput[];
  readonly steps: number;
  /** Whether its paths were followed to their ends, rather than until the budget ran out. */
  readonly complete: boolean;
  /** The external names of which another unit might have told more. */
  readonly foreign: readonly string[];
  /** Set if it could not be analyzed. */
  readonly problem?: Problem;
}

/** A result with all that it rests on, so that a later run can tell whether it still holds. */
export interface FunctionRecord {
  readonly result: FunctionResult;
  readonly questions: readonly string[];
  /** A digest of the answers to those questions and, if the result names places, of where things stood. */
  readonly basis: string;
}

/** The second look at a function may add reports. It withdraws one only if it has seen every path without it. */
export function afterCrossFile(alone: FunctionResult, linked: FunctionResult | undefined): FunctionResult {
  if (!linked) return alone;
  if (linked.problem) return { ...alone, problem: linked.problem };
  const steps = alone.steps + linked.steps;
  if (linked.complete) return { ...linked, steps, debug: alone.debug };
  return { ...alone, steps, reports: [...alone.reports, ...linked.reports] };
}
