/**
 * The fast solver. A path's facts are a domain (ranges and known bits) for each term that was narrowed, and linear
 * relations between terms. `Reasoner` answers questions from them, and `Propagator` adds to them.
 */
import type { Int } from "../../support/int";
import { IntMap } from "../../support/int-map";
import { describeFacts } from "./describe";
import type { Facts } from "./facts";
import { liveHash } from "./live-hash";
import { isComparison, isSym, isTractable, NEGATED } from "./operators";
import { Propagator } from "./propagator";
import { select } from "./ranges";
import { Reasoner } from "./reasoner";
import type { Constraints, Sym, Term } from "./terms";

/** Both outcomes of assuming a condition. */
interface Trial {
  readonly condition: Sym;
  readonly ifTrue: Constraints | undefined;
  readonly ifFalse: Constraints | undefined;
}

class PathConstraints extends Reasoner implements Constraints {
  /** Kept because a branch asks about its condition and then assumes it, both ways. */
  private lastTrial: Trial | undefined = undefined;

  constructor(
    facts: Facts,
    readonly approximate: boolean,
  ) {
    super(facts);
  }

  assume(condition: Term, truth: boolean): Constraints | undefined {
    const known = this.truth(condition);
    if (known !== undefined) return known === truth ? this : undefined;
    const trial = this.lastTrial;
    if (trial?.condition === condition) return truth ? trial.ifTrue : trial.ifFalse;
    return this.add(condition as Sym, truth);
  }

  assumeRange(value: Term, low: Int, high: Int, inside: boolean): Constraints | undefined {
    if (!isSym(value)) return (value >= low && value <= high) === inside ? this : undefined;
    if (!isTractable(value)) return new PathConstraints(this.facts, true);
    const next = new Propagator(this.facts);
    return next.assumeWithin(value, select(low, high, inside, value.kind)) ? this.after(next) : undefined;
  }

  truth(condition: Term): boolean | undefined {
    if (!isSym(condition)) return condition !== 0;
    if (!isTractable(condition)) return undefined;
    const { op, left, right } = condition;
    const known = isComparison(op) ? this.decide(op, left as Sym, right) : this.decide("ne", condition, 0);
    if (known !== undefined || !this.approximate || !this.isEntangled(condition)) return known;
    if (this.lastTrial?.condition !== condition) {
      this.lastTrial = { condition, ifTrue: this.add(condition, true), ifFalse: this.add(condition, false) };
    }
    const { ifTrue, ifFalse } = this.lastTrial;
    return ifTrue && ifFalse ? undefined : ifTrue !== undefined;
  }

  constant(value: Term): Int | undefined {
    return isSym(value) ? this.refinedDomainOf(value).constant : value;
  }

  min(value: Term): Int {
    return isSym(value) ? this.refinedDomainOf(value).min : value;
  }

  max(value: Term): Int {
    return isSym(value) ? this.refinedDomainOf(value).max : value;
  }

  liveHash(isLive: (atom: Sym) => boolean): number {
    return liveHash(this.facts, isLive);
  }

  describe(nameOf: (atom: Sym) => string): string[] {
    return describeFacts(this.facts, nameOf);
  }

  /** Whether facts about other operations bear on the term. What they imply shows only when it is assumed. */
  private isEntangled(term: Term): boolean {
    if (!isSym(term)) return false;
    if (term.op !== "atom") return this.isEntangled(term.left) || this.isEntangled(term.right);
    const fact = this.facts.get(term.id);
    return fact !== undefined && (fact.users.length > 0 || fact.relations.some(({ op }) => op === "eq"));
  }

  private add(condition: Sym, truth: boolean): Constraints | undefined {
    if (!isTractable(condition)) return new PathConstraints(this.facts, true);
    const { op, kind, left, right } = condition;
    const next = new Propagator(this.facts);
    const isFeasible = isComparison(op)
      ? next.assumeComparison(truth ? op : NEGATED[op], left as Sym, right)
      : next.assumeWithin(condition, select(0, 0, !truth, kind));
    return isFeasible ? this.after(next) : undefined;
  }

  private after({ facts, approximate }: Propagator): Constraints {
    if (facts === this.facts && (this.approximate || !approximate)) return this;
    return new PathConstraints(facts, this.approximate || approximate);
  }
}

export const NO_CONSTRAINTS: Constraints = new PathConstraints(IntMap.empty(), false);
