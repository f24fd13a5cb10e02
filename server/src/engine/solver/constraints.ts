/**
 * The fast solver. A path's facts are a domain (ranges and known bits) for each term that was narrowed, and linear
 * relations between terms. `Reasoner` answers questions from them, and `Propagator` adds to them.
 */
import type { Int } from "../../support/int";
import { IntMap } from "../../support/int-map";
import { describeFacts } from "./describe";
import { Domain } from "./domain";
import type { Facts } from "./facts";
import { liveHash } from "./live-hash";
import { isComparison, isSym, isTractable, NEGATED } from "./operators";
import { Propagator } from "./propagator";
import { select } from "./ranges";
import { Reasoner } from "./reasoner";
import type { Constraints, Sym, Term } from "./terms";

class PathConstraints extends Reasoner implements Constraints {
  /** The last answers. A branch asks about its condition and then assumes it both ways; a bound is asked for twice. */
  private lastCondition: Sym | undefined = undefined;
  private lastTruth: boolean | undefined = undefined;
  private lastMeasured: Sym | undefined = undefined;
  private lastDomain: Domain | undefined = undefined;

  constructor(
    facts: Facts,
    readonly approximate: boolean,
  ) {
    super(facts);
  }

  assume(condition: Term, truth: boolean): Constraints | undefined {
    const known = this.truth(condition);
    if (known !== undefined) return known === truth ? this : undefined;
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
    if (condition.op === "atom") {
      const domain = this.domainOf(condition);
      return domain.has(0) ? (domain.constant === 0 ? false : undefined) : true;
    }
    if (condition === this.lastCondition) return this.lastTruth;
    const { op, left, right } = condition;
    this.lastTruth = isComparison(op) ? this.decide(op, left as Sym, right) : this.decide("ne", condition, 0);
    this.lastCondition = condition;
    return this.lastTruth;
  }

  constant(value: Term): Int | undefined {
    return isSym(value) ? this.measure(value).constant : value;
  }

  min(value: Term): Int {
    return isSym(value) ? this.measure(value).min : value;
  }

  max(value: Term): Int {
    return isSym(value) ? this.measure(value).max : value;
  }

  roughly(value: Sym): Domain {
    return isTractable(value) ? this.domainOf(value) : Domain.between(value.kind, value.min, value.max);
  }

  liveHash(isLive: (atom: Sym) => boolean): number {
    return liveHash(this.facts, isLive);
  }

  describe(nameOf: (atom: Sym) => string): string[] {
    return describeFacts(this.facts, nameOf);
  }

  private measure(term: Sym): Domain {
    if (term.op === "atom") return this.domainOf(term);
    if (term !== this.lastMeasured) this.lastDomain = this.refinedDomainOf(term);
    this.lastMeasured = term;
    return this.lastDomain!;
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
