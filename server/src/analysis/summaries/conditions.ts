/** What a path that has returned assumed of its caller's values, and why it went the way it did. */
import { NEGATED } from "../../engine/solver/operators";
import { type Assumption, Sym } from "../../engine/solver/terms";
import type { State } from "../../engine/state/state";
import type { Assumed, Event } from "../../engine/trace";
import { FALLIBLE, flagsOf, forEachAtom, isComparison, POINTER } from "../../engine/values/value";
import { type Datum, numeralOf } from "../../models/datum";
import type { Case, Condition } from "../../models/summary";
import { add, type CompareOp } from "../../support/int";
import type { Naming } from "./naming";

const MAX_CONDITIONS = 6;
const MAX_NEEDS = 8;

/** `x < 5` is said as a range of `x`, so that conditions can be compared. */
function asRange({ term, low, high, inside }: Assumed): Assumption {
  const { left, right, operandKind: kind } = term;
  if (!isComparison(term) || low !== 0 || high !== 0 || right instanceof Sym || !(left instanceof Sym))
    return { term, low, high, inside };
  const op = inside ? NEGATED[term.op as CompareOp] : (term.op as CompareOp);
  if (op === "eq" || op === "ne") return { term: left, low: right, high: right, inside: op === "eq" };
  return op === "lt" || op === "le"
    ? { term: left, low: kind.min, high: op === "lt" ? add(right, -1) : right, inside: true }
    : { term: left, low: op === "gt" ? add(right, 1) : right, high: kind.max, inside: true };
}

function hasFailed({ constraints }: State, { term }: Assumed): boolean {
  let found = false;
  forEachAtom(term, (atom) => {
    found ||= (atom.flags & FALLIBLE) !== 0 && constraints.max(atom) < (atom.flags & POINTER ? 1 : 0);
  });
  return found;
}

export interface Reasons {
  readonly reason: Case;
  readonly needs: Datum[];
  /** The decision, or the call, that most speaks for the way that the path went. */
  readonly why: Event | undefined;
}

export function reasonsOf(state: State, naming: Naming, blurred: ReadonlySet<Assumed>): Reasons {
  const when: Condition[] = [];
  const needs: Datum[] = [];
  let failure: Event | undefined;
  let last: Event | undefined;
  let isDefence = false;
  for (let event = state.trace; event; event = event.previous) {
    const { detail } = event;
    const isChosen = detail?.kind === "outcome" && detail.rivals.length > 0;
    if (isChosen && detail.basis === "failure") failure = event;
    if (isChosen || (detail?.kind === "decision" && detail.assumed)) last ??= event;
  }
  for (let at = state.assumed; at; at = at.previous) {
    const { decision } = at;
    if (flagsOf(at.term) & FALLIBLE && hasFailed(state, at)) failure = decision ?? failure ?? state.trace;
    const { term, low, high, inside } = asRange(at);
    const of = blurred.has(at) ? undefined : naming.exact(term);
    if (!of) continue;
    const isAboutZero = low === 0 && high === 0;
    if (decision) when.push({ of, low: numeralOf(low), high: numeralOf(high), inside });
    else if (isAboutZero && !inside && (of.op === "argument" || of.op === "load")) needs.unshift(of);
    if (decision && decision === last)
      isDefence ||= isAboutZero && inside && of.op === "argument" && (term.flags & POINTER) !== 0;
  }
  const basis = failure ? "failure" : isDefence ? "defence" : "condition";
  // The first conditions select the most, and the last one tells this way from its nearest neighbour.
  const kept = when.length > MAX_CONDITIONS ? [when[0]!, ...when.slice(1 - MAX_CONDITIONS)] : when;
  return { reason: { when: kept.reverse(), basis }, needs: needs.slice(0, MAX_NEEDS), why: failure ?? last };
}
