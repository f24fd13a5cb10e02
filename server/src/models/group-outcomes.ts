/** Reduces the ways in which a function ends to the few that a caller can tell apart. */
import { intOf, type Numeral, type Width } from "./datum";
import { areExclusive, joinOutcomes, strongestBasis } from "./join-outcomes";
import { type Effects, mergeStretches, type Outcome, type Reach, type Summary } from "./summary";

const MAX_OUTCOMES = 6;

/** The signs that the result may have, as bits: negative, zero, positive. */
export function signsOf({ range }: Pick<Outcome, "range">): number {
  if (!range) return 7;
  const [low, high] = [intOf(range[0]), intOf(range[1])];
  return (low < 0 ? 1 : 0) | (low <= 0 && high >= 0 ? 2 : 0) | (high > 0 ? 4 : 0);
}

function constantOfResult({ range }: Outcome): Numeral | undefined {
  return range && range[0] === range[1] ? range[0] : undefined;
}

/**
 * Where the ways that hand nothing out return negative codes, the count that comes with a new resource is taken not to
 * be negative. Otherwise no caller could tell whether it owns one.
 */
function withErrorsApart(all: readonly Outcome[]): readonly Outcome[] {
  const empty = all.filter(({ acquires }) => acquires.length === 0);
  if (empty.length === 0 || empty.some((outcome) => signsOf(outcome) !== 1)) return all;
  return all.map((outcome) => {
    const { returns, range } = outcome;
    if (signsOf(outcome) !== 7 || !range || returns?.op !== "unknown") return outcome;
    return { ...outcome, range: [0, range[1]], returns: { ...returns, low: 0 } };
  });
}

/**
 * Two stay apart if their results differ in sign. They also do if they treat a resource differently, and either their
 * results or the caller's own values tell which it is.
 */
export function groupOutcomes(all: readonly Outcome[], width: Width | undefined, pointerSize: number): Outcome[] {
  const group = (outcomes: readonly Outcome[], keepsFates: boolean): Outcome[] => {
    const groups: Outcome[] = [];
    const add = (next: Outcome): void => {
      for (const [index, known] of groups.entries()) {
        if (!(signsOf(known) & signsOf(next))) continue;
        const { outcome, isLossy } = joinOutcomes(known, next, width, pointerSize);
        const [a, b] = [constantOfResult(known), constantOfResult(next)];
        const isTold = () => (a !== undefined && b !== undefined && a !== b) || areExclusive(known, next);
        if (keepsFates && isLossy && groups.length < MAX_OUTCOMES * 2 && isTold()) continue;
        groups.splice(index, 1);
        return add(outcome);
      }
      groups.push(next);
    };
    outcomes.forEach(add);
    return groups;
  };
  const fine = group(withErrorsApart(all), true);
  return (fine.length <= MAX_OUTCOMES ? fine : group(fine, false)).sort((a, b) => signsOf(b) - signsOf(a));
}

function joinEffects(all: readonly Effects[]): Effects {
  const byRoot = new Map<Reach["root"], Reach>();
  for (const next of all.flatMap(({ reaches }) => reaches)) {
    const known = byRoot.get(next.root) ?? next;
    byRoot.set(next.root, {
      root: next.root,
      writes: mergeStretches([...known.writes, ...next.writes]),
      isKept: known.isKept || next.isKept,
      isReleased: known.isReleased || next.isReleased,
      isReturned: known.isReturned || next.isReturned,
      returnsBeneath: known.returnsBeneath || next.returnsBeneath,
      beneath: known === next ? next.beneath : [...known.beneath, ...next.beneath],
    });
  }
  return {
    reaches: [...byRoot.values()],
    callsUnknown: all.some(({ callsUnknown }) => callsUnknown),
    purity: "none",
    touchesHolds: all.some(({ touchesHolds }) => touchesHolds),
  };
}

/** The summary of a call that may go to any of several functions: what they agree on. */
export function joinSummaries(all: readonly Summary[], width: Width | undefined, pointerSize: number): Summary {
  const outcomes = all.flatMap((summary) =>
    summary.outcomes.map((it) => ({ ...it, cases: [{ when: [], basis: strongestBasis(it.cases) }], story: [] })),
  );
  return {
    digest: all.map(({ digest }) => digest).join(),
    parameterCount: Math.min(...all.map(({ parameterCount }) => parameterCount)),
    effects: joinEffects(all.map(({ effects }) => effects)),
    outcomes: groupOutcomes(outcomes, width, pointerSize),
    counts: [],
    isComplete: all.every(({ isComplete }) => isComplete),
    weight: "heavy",
    size: Math.max(...all.map(({ size }) => size)),
  };
}
