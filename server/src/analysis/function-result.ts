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
