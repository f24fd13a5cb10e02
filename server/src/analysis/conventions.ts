/** What the units of a program show together: the functions that its pointers hold, and its habits. */
import { withoutBuiltinPrefix } from "../engine/config";
import { builtInModels } from "../models/catalogue";
import { ALLOCATIONS, type Habit, isCareless } from "../models/habits";
import type { CallTarget } from "../models/summary";
import { remember } from "../support/remember";
import type { Carelessness } from "./carelessness";
import type { CodeFacts, ResultFacts, SlotFacts } from "./code-facts";
import { forgottenMembers } from "./member-facts";
import type { CallSample } from "./statistics/samples";

export function targetsIn(units: readonly Pick<CodeFacts, "slots">[]): Map<string, readonly CallTarget[]> {
  const bySlot = new Map<string, SlotFacts[]>();
  for (const { slots } of units) for (const slot in slots) remember(bySlot, slot, () => []).push(slots[slot]!);
  const targets = new Map<string, CallTarget[]>();
  for (const [slot, all] of bySlot) {
    const byKey = new Map(all.flatMap((facts) => facts.targets).map((target) => [target.key, target]));
    const isKnown = byKey.size > 0 && (all.some(({ hasDefault }) => hasDefault) || !all.some(({ isOpen }) => isOpen));
    if (isKnown)
      targets.set(
        slot,
        [...byKey.keys()].sort().map((key) => byKey.get(key)!),
      );
  }
  return targets;
}

function isBefore({ place: a }: Pick<CallSample, "place">, { place: b }: Pick<CallSample, "place">): boolean {
  return a.file !== b.file ? a.file < b.file : a.caret.line < b.caret.line;
}

function sum(all: readonly ResultFacts[]): ResultFacts {
  const total: ResultFacts = { tested: 0, untested: 0, consumers: {} };
  for (const { tested, untested, consumers, firstUntested } of all) {
    total.tested += tested;
    total.untested += untested;
    for (const key in consumers) total.consumers[key] = (total.consumers[key] ?? 0) + consumers[key]!;
    if (firstUntested && (!total.firstUntested || isBefore(firstUntested, total.firstUntested)))
      total.firstUntested = firstUntested;
  }
  return total;
}

export class Conventions {
  readonly habits = new Map<string, Habit>();
  readonly carelessness: Carelessness | undefined;

  constructor(
    units: readonly Pick<CodeFacts, "results" | "members">[],
    targetsOf: (slot: string) => readonly CallTarget[] | undefined,
  ) {
    const byKey = new Map<string, ResultFacts[]>();
    for (const { results } of units) for (const key in results) remember(byKey, key, () => []).push(results[key]!);
    const modelOf = (key: string) =>
      builtInModels(true).get(withoutBuiltinPrefix(/^[.&]/.test(key) ? (targetsOf(key)?.[0]?.key ?? "") : key));
    const allocations: ResultFacts[] = [];
    for (const [key, all] of byKey) {
      const facts = sum(all);
      const { tested, untested, consumers } = facts;
      const result = modelOf(key)?.result;
      if (result?.isFallible && (result.kind === "allocated" || result.resource)) allocations.push(facts);
      // Two members of one table of methods belong together; of other functions, only the library's say what they do.
      const releases = (consumer: string) =>
        modelOf(consumer)?.args[0]?.resource?.action === "release" ||
        (key.startsWith(".") && !targetsOf(consumer) && consumer.startsWith(key.replace(/[^.]*$/, "")));
      const releaser = Object.keys(consumers)
        .sort()
        .find((it) => releases(it) && consumers[it]! * 2 >= tested + untested);
      this.habits.set(key, { tested, untested, ...(releaser && { releaser }) });
    }
    for (const [slot, forgotten] of forgottenMembers(units.map(({ members }) => members)))
      this.habits.set(slot, { tested: 0, untested: 0, forgotten });
    const { tested, untested, firstUntested } = sum(allocations);
    this.habits.set(ALLOCATIONS, { tested, untested: firstUntested ? untested : 0 });
    this.carelessness =
      firstUntested && isCareless({ tested, untested }) ? { ...firstUntested, tested, untested } : undefined;
  }
}
