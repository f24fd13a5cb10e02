import { add, type CompareOp, holds, type Int, type IntKind, multiply, subtract, wrap } from "../../support/int";
import { compareDomains, Domain } from "./domain";
import type { Facts, Relation } from "./facts";
import { arithmeticDomain, castDomain } from "./forward";
import { and, asSigned, complement, floorDivide, gcd, least, negate, or, powerOfTwo } from "./integers";
import { isSmallFactor, Linear } from "./linear";
import { isComparison, isSym, isTractable, isUnary } from "./operators";
import { excess, includeWrapped } from "./ranges";
import type { Sym, Term } from "./terms";

/** How many forms one search for a bound may derive. It finds any chain through about as many related terms. */
const MAX_DERIVED = 24;
/** A search may need another, to show that an operand does not wrap: `(high - low) / 2` is one case. */
const MAX_NESTING = 2;
const MAX_ALIGNMENT = 2 ** 24;
const NO_RELATIONS: readonly Relation[] = [];

/** A step of that search: the form whose bound is sought, times `scale`, is at most `form`. */
interface Derived {
  readonly form: Linear;
  readonly scale: number;
}

/** Draws conclusions from facts, without adding to them. */
export class Reasoner {
  /** Set while relations are in use: the terms in them are then judged by their domains alone, so that it all ends. */
  private isRelating = false;
  private searches = 0;

  constructor(public facts: Facts) {}

  /** The values of a term, from the facts about it and about its operands. */
  domainOf(term: Sym): Domain {
    const { facts } = this;
    if (term.op === "atom") {
      return facts.get(term.id)?.domain ?? ((term.domain ??= Domain.between(term.kind, term.min, term.max)) as Domain);
    }
    if (term.domainFor === facts) return term.domain as Domain;
    const recorded = facts.get(term.id)?.domain;
    const derived = this.evaluate(term);
    const domain = recorded ? (recorded.meet(derived) ?? recorded) : derived;
    // While relations are in use, a comparison is judged by less than all that is known.
    if (this.isRelating && holdsComparison(term)) return domain;
    term.domainFor = facts;
    term.domain = domain;
    return domain;
  }

  /** `kind` is that of a constant. */
  protected operand(term: Term, kind: IntKind): Domain {
    return isSym(term) ? this.domainOf(term) : Domain.exactly(kind, term);
  }

  /** The values of a term, from the facts about its operands alone. */
  protected evaluate(term: Sym): Domain {
    const { op, kind, left, right } = term;
    if (op === "atom") return Domain.between(kind, term.min, term.max);
    if (op === "cast") return castDomain(this.domainOf(left as Sym), kind);
    if (!isComparison(op)) return arithmeticDomain(op, this.operand(left, kind), this.operand(right, kind));
    const truth = this.decide(op, left as Sym, right);
    return Domain.between(kind, truth === true ? 1 : 0, truth === false ? 0 : 1);
  }

  /** The values of a term, with what relations say about the sums in it. */
  refinedDomainOf(term: Sym): Domain {
    if (!isTractable(term)) return Domain.between(term.kind, term.min, term.max);
    const domain = this.domainOf(term);
    if (isUnary(term) || domain.constant !== undefined) return domain;
    return this.relating(() => {
      const form = this.modular(term);
      const residue = this.residue(form, term.kind);
      if (residue !== undefined) return Domain.exactly(term.kind, residue);
      const ranges: Int[] = [];
      const low = negate(this.upperBound(form.times(-1)));
      includeWrapped(ranges, low, this.upperBound(form), term.kind);
      return domain.restrict(ranges) ?? domain;
    });
  }

  /** Whether `left op right` is known to hold, known not to, or neither. */
  decide(op: CompareOp, left: Sym, right: Term): boolean | undefined {
    const truth = compareDomains(op, this.domainOf(left), this.operand(right, left.kind));
    if (truth !== undefined || this.isRelating) return truth;
    if (isSym(right) ? this.areUnrelatedAtoms(left, right) : isUnary(left)) return undefined;
    return this.relating(() => {
      if (op === "eq" || op === "ne") {
        const equal = this.areEqual(left, right);
        return equal === undefined ? undefined : equal === (op === "eq");
      }
      const form = this.inequality(op, left, right);
      if (this.isAtMostZero(form)) return true;
      if (this.isAtMostZero(form.times(-1).plus(1))) return false;
      return isSym(right) && this.areCongruent(left, right) ? holds(op, 0, 0) : undefined;
    });
  }

  protected relating<T>(reason: () => T): T {
    const was = this.isRelating;
    this.isRelating = true;
    const result = reason();
    this.isRelating = was;
    return result;
  }

  protected relationsOf(term: Sym): readonly Relation[] {
    return this.facts.get(term.id)?.relations ?? NO_RELATIONS;
  }

  private areUnrelatedAtoms(a: Sym, b: Sym): boolean {
    return a.op === "atom" && b.op === "atom" && (this.standsAlone(a) || this.standsAlone(b));
  }

  private standsAlone(atom: Sym): boolean {
    const fact = this.facts.get(atom.id);
    return !fact || (fact.relations.length === 0 && fact.users.length === 0);
  }

  /** A form that is at most zero exactly when `left op right`. */
  protected inequality(op: "lt" | "le" | "gt" | "ge", left: Term, right: Term): Linear {
    const form = op === "lt" || op === "le" ? this.difference(left, right) : this.difference(right, left);
    return op === "lt" || op === "gt" ? form.plus(1) : form;
  }

  private difference(left: Term, right: Term): Linear {
    return this.exact(left).combine(this.exact(right), -1);
  }

  /** A form that is zero exactly when the two are equal. */
  protected imbalance(left: Sym, right: Term): Linear {
    if (right === 0 && (left.op === "sub" || left.op === "xor")) return this.imbalance(left.left as Sym, left.right);
    if (left.op !== "atom" || (isSym(right) && right.op !== "atom")) {
      // Equality modulo 2^bits is equality, if the sides are less than that apart: it matters not whether they wrap.
      const form = this.modular(left).combine(this.modular(right), -1);
      const period = powerOfTwo(left.kind.bits);
      if (this.highest(form) < period && this.lowest(form) > negate(period)) return form;
    }
    return this.difference(left, right);
  }

  private areEqual(left: Sym, right: Term): boolean | undefined {
    const form = this.imbalance(left, right);
    if (form.terms.length === 0) return form.constant === 0;
    if (multiply(floorDivide(form.constant, form.divisor), form.divisor) !== form.constant) return false;
    const above = this.upperBound(form, -1);
    const below = above < 0 ? 0 : this.upperBound(form.times(-1), -1);
    if (above < 0 || below < 0) return false;
    if (above === 0 && below === 0) return true;
    if (this.isExcluded(form)) return false;
    const residue = this.residue(this.modular(left).combine(this.modular(right), -1), left.kind);
    if (residue !== undefined) return residue === 0;
    return isSym(right) && this.areCongruent(left, right) ? true : undefined;
  }

  /** The value of a form, wrapped into `kind`, if an equality fixes it: `a == b + 1` does so even if `b + 1` wraps. */
  private residue(form: Linear, kind: IntKind): Int | undefined {
    for (const term of form.terms) {
      for (const { op, form: zero } of this.relationsOf(term)) {
        if (op !== "eq" || !zero.isDifference || zero.terms.some((part) => part.kind.bits < kind.bits)) continue;
        const [a, b] = zero.terms.map((part) => this.modular(part)) as [Linear, Linear];
        const opened = a.combine(b, -1).plus(zero.constant);
        const rest = form.combine(opened, -form.factorOf(term) * opened.factorOf(term));
        if (rest.terms.length === 0) return wrap(rest.constant, kind);
      }
    }
    return undefined;
  }

  /** Whether the two are known to be equal, or apply the same operation to operands that are. */
  protected areCongruent(a: Term, b: Term): boolean {
    if (a === b) return true;
    if (isSym(a) && isSym(b) && a.op === b.op && a.op !== "atom" && a.kind === b.kind) {
      return (
        a.operandKind === b.operandKind && this.areCongruent(a.left, b.left) && this.areCongruent(a.right, b.right)
      );
    }
    return this.isZero(this.difference(a, b));
  }

  /** Whether a disequality says that the form is not zero. */
  protected isExcluded(form: Linear): boolean {
    const { divisor } = form;
    return form.terms.some((term, i) =>
      this.relationsOf(term).some(({ op, form: other }) => {
        if (op !== "ne" || Math.abs(other.factorOf(term)) * divisor !== Math.abs(form.factors[i]!)) return false;
        return this.isZero(form.combine(other, -form.factors[i]! / other.factorOf(term)));
      }),
    );
  }

  private isZero(form: Linear): boolean {
    return this.isAtMostZero(form) && this.isAtMostZero(form.times(-1));
  }

  protected isAtMostZero(form: Linear): boolean {
    return this.upperBound(form, 0) <= 0;
  }

  /** A form that has the term's value: the term itself, if it may wrap or is not linear. */
  protected exact(term: Term): Linear {
    const form = this.modular(term);
    if (!isSym(term) || term.op === "atom" || form.terms[0] === term) return form;
    const { kind } = term;
    const low = this.lowest(form);
    const high = this.highest(form);
    const shift = excess(low, kind);
    if (shift === excess(high, kind)) return form.plus(negate(shift));
    const fits =
      form.terms.length > 1 &&
      (high <= kind.max || this.isAtMostZero(form.plus(negate(kind.max)))) &&
      (low >= kind.min || this.isAtMostZero(form.times(-1).plus(kind.min)));
    return fits ? form : Linear.term(term);
  }

  /** A form that is equal to the term modulo 2^bits. */
  private modular(term: Term): Linear {
    if (!isSym(term)) return Linear.constant(term);
    const form = this.expand(term);
    if (form?.isSmall) return form;
    const value = this.domainOf(term).constant;
    return value === undefined ? Linear.term(term) : Linear.constant(value);
  }

  private expand({ op, kind, operandKind, left, right }: Sym): Linear | undefined {
    switch (op) {
      case "cast":
        return operandKind.bits < kind.bits ? this.exact(left) : this.modular(left);
      case "add":
      case "sub":
        return this.modular(left).combine(
          this.modular(isSym(right) ? right : asSigned(right, kind)),
          op === "add" ? 1 : -1,
        );
      case "mul": {
        const a = this.modular(left);
        const b = this.modular(right);
        const [form, scale] = b.terms.length === 0 ? [a, b] : [b, a];
        const factor = asSigned(scale.constant, kind);
        return scale.terms.length === 0 && isSmallFactor(factor) ? form.times(factor) : undefined;
      }
      case "and":
      case "or":
      case "xor": {
        // Where the bits that a mask affects are known, it adds a constant: the tag of a pointer, for one.
        if (isSym(right)) return undefined;
        const { zeros, ones } = this.operand(left, kind).allBits();
        const affected = op === "and" ? complement(right, kind) : right;
        if (and(affected, or(zeros, ones)) !== affected) return undefined;
        const gained = op === "and" ? 0 : and(affected, zeros);
        return this.modular(left).plus(subtract(gained, op === "or" ? 0 : and(affected, ones)));
      }
      default:
        return undefined;
    }
  }

  /** The bounds of a form that follow from the domains of its terms. */
  private highest(form: Linear, sign = 1): Int {
    let bound = form.constant;
    for (let i = 0; i < form.terms.length; i++) {
      const factor = form.factors[i]!;
      const domain = this.domainOf(form.terms[i]!);
      bound = add(bound, multiply(factor, factor * sign > 0 ? domain.max : domain.min));
    }
    return bound;
  }

  private lowest(form: Linear): Int {
    return this.highest(form, -1);
  }

  /**
   * The least upper bound of a form that a short breadth-first search finds, stopping once it reaches `goal`. Each step
   * cancels a term by subtracting a multiple of something that is at most zero, as in Fourier-Motzkin elimination.
   */
  private upperBound(form: Linear, goal?: Int): Int {
    if (this.searches === MAX_NESTING) return this.highest(form);
    this.searches++;
    const bound = this.search(form, goal);
    this.searches--;
    return bound;
  }

  private search(start: Linear, goal: Int | undefined): Int {
    let best = this.highest(start);
    const queue: Derived[] = [{ form: start, scale: 1 }];
    for (const { form, scale } of queue) {
      for (let i = 0; i < form.terms.length; i++) {
        const term = form.terms[i]!;
        const factor = form.factors[i]!;
        // A chain between two atoms can be walked from either end, so one end is enough.
        if (factor < 0 && form.isDifference && term.op === "atom") continue;
        for (const known of this.boundsOn(term, factor)) {
          if ((goal !== undefined && best <= goal) || queue.length > MAX_DERIVED) return best;
          const common = gcd(factor, known.factorOf(term));
          const widening = Math.abs(known.factorOf(term)) / common;
          const next = {
            form: form.times(widening).combine(known, -Math.abs(factor) / common),
            scale: scale * widening,
          };
          if (!next.form.isSmall || !isSmallFactor(next.scale) || queue.some((old) => subsumes(old, next))) continue;
          best = least(best, floorDivide(this.highest(next.form), next.scale));
          queue.push(next);
        }
      }
    }
    return best;
  }

  /** Forms that are at most zero, and in which `term` has a factor of the same sign as `sign`. Newest first. */
  private boundsOn(term: Sym, sign: number): Linear[] {
    const bounds = term.op === "atom" ? [] : this.axioms(term).filter((form) => form.factorOf(term) * sign > 0);
    const relations = this.relationsOf(term);
    for (let i = relations.length - 1; i >= 0; i--) {
      const { op, form } = relations[i]!;
      if (op === "ne") continue;
      if (form.factorOf(term) * sign > 0) bounds.push(form);
      else if (op === "eq") bounds.push(form.times(-1));
    }
    return bounds;
  }

  /** Forms that are at most zero by the meaning of an operation that is not linear. */
  private axioms(term: Sym): Linear[] {
    const { op, kind, left, right } = term;
    const self = Linear.term(term);
    const isNatural = (operand: Term): boolean => this.operand(operand, kind).min >= 0;
    const atMost = (operand: Term): Linear => self.combine(this.exact(operand), -1);
    switch (op) {
      case "and": {
        const cleared = isSym(right) ? -1 : complement(right, kind);
        // Rounding down to an alignment takes off no more than the bits that it clears.
        if (cleared >= 0 && cleared < MAX_ALIGNMENT)
          return [atMost(left), atMost(left).times(-1).plus(negate(cleared))];
        return [left, right].filter((operand) => isSym(operand) && isNatural(operand)).map(atMost);
      }
      case "or":
        return isNatural(left) && isNatural(right) ? [atMost(left).times(-1), atMost(right).times(-1)] : [];
      case "rem":
        return [...(isNatural(right) ? [atMost(right).plus(1)] : []), ...(isNatural(left) ? [atMost(left)] : [])];
      case "div":
      case "shr": {
        if (!isNatural(left) || !isNatural(right)) return [];
        const divisor = isSym(right) ? undefined : op === "div" ? right : powerOfTwo(Number(right));
        if (divisor === undefined || !isSmallFactor(divisor)) return [atMost(left)];
        const roundedOff = self.times(divisor).combine(this.exact(left), -1);
        return [roundedOff, roundedOff.times(-1).plus(1 - divisor)];
      }
      default:
        return [];
    }
  }
}

function holdsComparison(term: Term): boolean {
  if (!isSym(term) || term.op === "atom") return false;
  return isComparison(term.op) || holdsComparison(term.left) || holdsComparison(term.right);
}

function subsumes(old: Derived, next: Derived): boolean {
  return old.scale === next.scale && old.form.isParallel(next.form) && old.form.constant <= next.form.constant;
}
