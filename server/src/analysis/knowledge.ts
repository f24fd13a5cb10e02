/** What is known of the program around a unit. */
import { MAX_TARGETS } from "../engine/execution/callees";
import type { LoweredUnit } from "../ir/lowered-unit";
import type { Habit } from "../models/habits";
import type { CallTarget, Summary } from "../models/summary";
import type { Carelessness } from "./carelessness";
import type { FunctionFacts } from "./code-facts";
import type { Definition } from "./program-index";

export interface Knowledge {
  /** The unit that defines a function or a variable, by key. */
  lookUp(key: string): Definition | undefined;
  /** Undefined if it cannot be read. */
  load(id: string): LoweredUnit | undefined;
  /** Undefined if the program has no body for the function, or several. */
  summaryOf(key: string): Summary | undefined;
  /** Whether it has a body, which is known without making its summary. */
  isDefined(key: string): boolean;
  targetsOf(slot: string): readonly CallTarget[] | undefined;
  habitOf(key: string): Habit | undefined;
  carelessness(): Carelessness | undefined;
}

/** The functions with a body that a function calls, by name or through the pointers whose targets are known. */
export function calleesIn(
  { calls, slots }: FunctionFacts,
  known: Pick<Knowledge, "targetsOf" | "isDefined">,
): string[] {
  const targets = slots.flatMap((choices) => {
    const found = choices.map((slot) => known.targetsOf(slot)).find(Boolean) ?? [];
    return found.length <= MAX_TARGETS ? found.map(({ key }) => key) : [];
  });
  return [...calls, ...targets].filter((key) => known.isDefined(key));
}
