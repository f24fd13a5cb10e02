/** All that the engine asks about the program beyond the function that it runs. */
import type { FunctionRef, GlobalRef, Program } from "../ir/ir";
import type { Habit } from "../models/habits";
import type { CallTarget, Summary } from "../models/summary";

export interface ProgramView extends Program {
  /** Undefined if the program has no body for the function with this key, or several. */
  summaryOf(key: string): Summary | undefined;
  /** The variable with this key, if the analyzed unit declares it. */
  variable(key: string): GlobalRef | undefined;
  /** All the functions that the program stores in a slot. Undefined if it may hold others. */
  targetsOf(slot: string): readonly CallTarget[] | undefined;
  /** By a function's key or a slot; `ALLOCATIONS` for the library's allocators and openers together. */
  habitOf(key: string): Habit | undefined;
  /** Whether following a call of the function means reading another unit. */
  isForeign(callee: FunctionRef): boolean;
}
