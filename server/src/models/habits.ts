/** What follows from how a program treats the results of a function. */
import type { Place } from "../../../shared/report";

/** How the program treats the results of a function, or of the calls through one pointer. */
export interface Habit {
  /** How many calls test the result for null, and how many use it without. */
  readonly tested: number;
  readonly untested: number;
  /** The function, or the slot, to which its results are given to be released. */
  readonly releaser?: string;
  /** For a member that nothing in the program releases or hands on: where a constructor stores a new block in it. */
  readonly forgotten?: { readonly by: string; readonly place: Place };
}

/** The key of the habit of the library's allocators and openers together. */
export const ALLOCATIONS = "(allocations)";

/** So few reports are no flood, whatever the project's rule is. */
const FEW = 5;

/** Whether the program as a rule goes on without a test, so that each case of it is no news. */
export function isCareless(habit: Habit | undefined): boolean {
  return habit !== undefined && habit.untested > FEW && habit.untested > habit.tested;
}

/** Whether the calls that do not test the result are the exception. */
export function isUsuallyTested(habit: Habit | undefined, atLeast = 1): boolean {
  return habit !== undefined && habit.tested >= atLeast && habit.untested <= Math.max(1, habit.tested / 4);
}

/** What an analysis can observe of a habit. A count that moves within these bounds changes no result. */
export function verdictsOn(habit: Habit | undefined): string {
  return [
    isCareless(habit),
    isUsuallyTested(habit),
    isUsuallyTested(habit, UNSEEN_TESTS),
    habit?.releaser,
    JSON.stringify(habit?.forgotten),
  ].join();
}

/** With no null in sight in the function itself, so many callers must test for one. */
export const UNSEEN_TESTS = 4;
