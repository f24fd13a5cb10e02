import { add, type Int, multiply } from "../../support/int";
import { ceilDivide, gcd, mix } from "./integers";
import type { Sym } from "./terms";

/** Factors up to this size can be multiplied and added once more without losing precision. */
const MAX_FACTOR = 2 ** 26;

export const isSmallFactor = (factor: Int): factor is number => factor <= MAX_FACTOR && factor >= -MAX_FACTOR;

/** `factors[0] * terms[0] + … + constant`, over the unbounded integers: nothing wraps. */
export class Linear {
  private constructor(
    /** In order of id. */
    readonly terms: readonly Sym[],
    /** None is zero. */
    readonly factors: readonly number[],
    readonly constant: Int,
  ) {}

  static constant(value: Int): Linear {
    return new Linear([], [], value);
  }

  static term(term: Sym): Linear {
    return new Linear([term], [1], 0);
  }

  /** Whether it is `a - b + constant`. */
  get isDifference(): boolean {
    return this.terms.length === 2 && this.factors[0]! * this.factors[1]! === -1;
  }

  /** Only such a form may be scaled or combined. */
  get isSmall(): boolean {
    return this.factors.every(isSmallFactor);
  }

  factorOf(term: Sym): number {
    const index = this.terms.indexOf(term);
    return index < 0 ? 0 : this.factors[index]!;
  }

  plus(offset: Int): Linear {
    return offset === 0 ? this : new Linear(this.terms, this.factors, add(this.constant, offset));
  }

  times(scale: number): Linear {
    if (scale === 1) return this;
    if (scale === 0) return Linear.constant(0);
    const factors = this.factors.map((factor) => factor * scale);
    return new Linear(this.terms, factors, multiply(this.constant, scale));
  }

  /** `this + scale * other`. */
  combine(other: Linear, scale: number): Linear {
    const terms: Sym[] = [];
    const factors: number[] = [];
    for (let i = 0, j = 0; i < this.terms.length || j < other.terms.length;) {
      const mine = this.terms[i];
      const theirs = other.terms[j];
      const term = !theirs || (mine && mine.id < theirs.id) ? mine! : theirs;
      const factor = (term === mine ? this.factors[i++]! : 0) + (term === theirs ? scale * other.factors[j++]! : 0);
      if (factor === 0) continue;
      terms.push(term);
      factors.push(factor);
    }
    return new Linear(terms, factors, add(this.constant, multiply(other.constant, scale)));
  }

  /** The greatest common divisor of the factors. */
  get divisor(): number {
    return this.factors.reduce(gcd, 0);
  }

  /** The form with the smallest factors that is at most zero exactly when this one is. */
  reduced(): Linear {
    const { divisor } = this;
    if (divisor <= 1) return this;
    const factors = this.factors.map((factor) => factor / divisor);
    return new Linear(this.terms, factors, ceilDivide(this.constant, divisor));
  }

  /** Whether the two differ in their constants at most. */
  isParallel(other: Linear): boolean {
    if (this.terms.length !== other.terms.length) return false;
    return this.terms.every((term, i) => term === other.terms[i] && this.factors[i] === other.factors[i]);
  }

  hash(seed: number): number {
    return this.terms.reduce((hash, term, i) => mix(mix(hash, term.id), this.factors[i]!), mix(seed, this.constant));
  }
}
