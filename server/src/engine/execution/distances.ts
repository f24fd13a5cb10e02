/**
 * `end - p` and `p < end` say the same of two pointers into one array (C17 6.5.6p9), which the solver cannot know of
 * two numbers that may wrap. What a path learns of either is carried over to the other here.
 */
import type { CompareOp } from "../../support/int";
import { Sym, type Term } from "../solver/terms";
import type { State } from "../state/state";
import { isComparison, POINTER, type Value } from "../values/value";

const isAddress = (term: Term): term is Sym => term instanceof Sym && (term.flags & POINTER) !== 0;

/** The subtraction of two pointers that `term` is, in bytes or in elements. */
function subtractionIn(term: Value): Sym | undefined {
  if (!(term instanceof Sym) || !(term.flags & POINTER) || !term.kind.signed) return undefined;
  const bytes = term.op === "div" && typeof term.right === "number" && term.right > 0 ? term.left : term;
  const sub = bytes instanceof Sym && bytes.op === "cast" ? bytes.left : undefined;
  if (!(sub instanceof Sym) || sub.op !== "sub" || sub.kind.bits !== term.kind.bits) return undefined;
  return isAddress(sub.left) && isAddress(sub.right) ? sub : undefined;
}

const ORDERS: readonly CompareOp[] = ["ge", "le", "ne"];

function relate(state: State, distance: Sym, sub: Sym): void {
  const { terms, intKind } = state.run;
  for (const op of ORDERS) {
    const ofPointers = terms.compare(op, sub.left, sub.right, sub.kind, intKind);
    const ofDistance = terms.compare(op, distance, 0, distance.kind, intKind);
    const [a, b] = [state.constraints.truth(ofPointers), state.constraints.truth(ofDistance)];
    if (a !== b && !state.assume(a === undefined ? ofPointers : ofDistance, (a ?? b)!)) return;
  }
}

/** For a value that has just been computed, or a condition that has just been assumed. */
export function relateDistance(state: State, value: Value): void {
  if (!(value instanceof Sym) || !(value.flags & POINTER)) return;
  const distance = isComparison(value) && typeof value.right !== "object" ? value.left : value;
  const sub = subtractionIn(distance);
  if (sub) relate(state, distance as Sym, sub);
}
