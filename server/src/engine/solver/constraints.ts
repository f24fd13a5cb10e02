/**
 * The fast solver. A path's facts are a domain (ranges and known bits) for each term that was narrowed, and linear
 * relations between terms. `Reasoner` answers questions from them, and `Propagator` adds to them.
 */
import type { Int } from "../../support/int";
import { IntMap } from "../../support/int-map";
import { describeFacts } from "./describe";
import type { Facts } from "./facts";
import { liveHash } from "./live-hash";
import { isComparison, isSym, NEGATED } from "./operators";
import { Propagator } from "./propagator";
import { select } from "./ranges";
import { Reasoner } from "./reasoner";
import type { Constraints, Sym, Term } from "./terms";

class PathConstraints extends Reasoner implements Constraints {
  constructor(
    facts: Facts,
    readonly approximate: boolean,
  ) {
    super(facts);
  }

  assume(condition: Term, truth: boolean): Constraints | undefined {
    const known = this.truth(condition);
    if (known !== undefined) return known === truth ? this : undefined;
    const term = condition as Sym;
    const next = new Propagator(this.facts);
    const isFeasible = isComparison(term.op)
      ? next.assumeComparison(truth ? term.op : NEGATED[term.op], term.left as Sym, term.right)
      : next.assumeWithin(term, select(0, 0, !truth, term.kind));
    return isFeasible ? this.after(next) : undefined;
  }

  assumeRange(value: Term, low: Int, high: Int, inside: boolean): Constraints | undefined {
    if (!isSym(value)) return (value >= low && value <= high) === inside ? this : undefined;
    const next = new Propagator(this.facts);
    return next.assumeWithin(value, select(low, high, inside, value.kind)) ? this.after(next) : undefined;
  }

  truth(condition: Term): boolean | undefined {
    if (!isSym(condition)) return condition !== 0;
    const { op, left, right } = condition;
    return isComparison(op) ? this.decide(op, left as Sym, right) : this.decide("ne", condition, 0);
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

  private after({ facts, approximate }: Propagator): Constraints {
    if (facts === this.facts && (this.approximate || !approximate)) return this;
    return new PathConstraints(facts, this.approximate || approximate);
  }
}

export const NO_CONSTRAINTS: Constraints = new PathConstraints(IntMap.empty(), false);
