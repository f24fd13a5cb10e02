import { add, type CompareOp, type Int, type IntKind, subtract } from "../../support/int";
import { and, complement, mix, not, or, smear, xor } from "./integers";
import { includes, intersect, type Ranges, select } from "./ranges";

/** Bits that are known to be clear, and known to be set. Both masks are values of the kind that they describe. */
export interface KnownBits {
  readonly zeros: Int;
  readonly ones: Int;
}

/** The values that a term may have: those within `ranges` that have the known bits. It is never empty. */
export class Domain implements KnownBits {
  /** The hash, once it has been asked for. */
  private digest = 0;

  private constructor(
    readonly kind: IntKind,
    /** Each end of each interval has the known bits. */
    readonly ranges: Ranges,
    readonly zeros: Int,
    readonly ones: Int,
  ) {}

  static between(kind: IntKind, low: Int, high: Int): Domain {
    return new Domain(kind, [low, high], 0, 0);
  }

  static exactly(kind: IntKind, value: Int): Domain {
    return Domain.between(kind, value, value);
  }

  static whole(kind: IntKind): Domain {
    return Domain.between(kind, kind.min, kind.max);
  }

  /** The values that have all the bits of `required`, and none but those of `allowed`, which is not negative. */
  static withBits(kind: IntKind, required: Int, allowed: Int): Domain {
    if (required === allowed) return Domain.exactly(kind, required);
    return new Domain(kind, [required, allowed], complement(allowed, kind), required);
  }

  /** Undefined if no value qualifies. */
  static of(kind: IntKind, ranges: Ranges, zeros: Int = 0, ones: Int = 0): Domain | undefined {
    if (and(zeros, ones) !== 0) return undefined;
    const tight = zeros === 0 && ones === 0 ? ranges : tighten(ranges, zeros, ones, kind);
    if (tight.length === 0) return undefined;
    return tight[0] === tight[tight.length - 1] ? new Domain(kind, tight, 0, 0) : new Domain(kind, tight, zeros, ones);
  }

  get min(): Int {
    return this.ranges[0]!;
  }

  get max(): Int {
    return this.ranges[this.ranges.length - 1]!;
  }

  /** Its value, if it has only one. */
  get constant(): Int | undefined {
    return this.min === this.max ? this.min : undefined;
  }

  /** Whether bits are known that the ranges might not show. */
  get hasBits(): boolean {
    return this.zeros !== 0 || this.ones !== 0;
  }

  has(value: Int): boolean {
    return includes(this.ranges, value) && and(value, this.zeros) === 0 && and(value, this.ones) === this.ones;
  }

  /** The known bits, with the leading ones that all values in the ranges share. */
  allBits(): KnownBits {
    const { min, max, kind } = this;
    if (min === max) return { zeros: complement(min, kind), ones: min };
    if ((min < 0 && max >= 0) || (min === 0 && max === kind.max && !kind.signed)) return this;
    const shared = not(smear(xor(min, max)));
    return { zeros: or(this.zeros, and(complement(min, kind), shared)), ones: or(this.ones, and(min, shared)) };
  }

  /** The values that are in `ranges` and have these bits too: `this` if all do, and undefined if none. */
  restrict(ranges: Ranges, zeros: Int = 0, ones: Int = 0): Domain | undefined {
    const common = intersect(this.ranges, ranges);
    if (common === this.ranges && (covers(this, zeros, ones) || covers(this.allBits(), zeros, ones))) return this;
    return Domain.of(this.kind, common, or(this.zeros, zeros), or(this.ones, ones));
  }

  meet(other: Domain): Domain | undefined {
    return this.restrict(other.ranges, other.zeros, other.ones);
  }

  hash(seed: number): number {
    if (this.digest === 0) {
      const { zeros, ones } = this.hasBits ? this.allBits() : this;
      this.digest = this.ranges.reduce<number>(mix, mix(mix(1, zeros), ones));
    }
    return mix(mix(1, seed), this.digest);
  }
}

function covers(known: KnownBits, zeros: Int, ones: Int): boolean {
  return and(known.zeros, zeros) === zeros && and(known.ones, ones) === ones;
}

/** Moves the ends of each interval inward, to values that have the known bits. */
function tighten(ranges: Ranges, zeros: Int, ones: Int, kind: IntKind): Ranges {
  const tight: Int[] = [];
  for (let i = 0; i < ranges.length; i += 2) {
    const low = nextWithBits(ranges[i]!, zeros, ones);
    if (low === undefined || low > ranges[i + 1]!) continue;
    // Complementing reverses the order, and swaps the masks.
    const mirroredHigh = nextWithBits(complement(ranges[i + 1]!, kind), ones, zeros)!;
    tight.push(low, complement(mirroredHigh, kind));
  }
  return tight;
}

/** The least integer from `start` on that has the known bits. */
function nextWithBits(start: Int, zeros: Int, ones: Int): Int | undefined {
  if (start === 0 && ones >= 0) return ones;
  const wrong = or(and(start, zeros), xor(and(start, ones), ones));
  if (wrong === 0) return start;
  if (wrong < 0) return start < 0 ? ones : undefined;
  const tail = smear(wrong);
  const mustRise = and(wrong, ones) > and(wrong, zeros);
  if (mustRise) return or(and(start, not(tail)), ones);
  // The highest wrong bit is set, so a carry has to go into the first free bit above it.
  const known = or(zeros, ones);
  const next = or(and(add(or(or(start, tail), known), 1), not(known)), ones);
  return next > start ? next : undefined;
}

/** The values `x` of the kind of `bound` for which `x op y` holds for some `y` in `bound`. */
export function satisfying(op: CompareOp, bound: Domain): Ranges {
  const { kind, min, max } = bound;
  switch (op) {
    case "eq":
      return bound.ranges;
    case "ne":
      return min === max ? select(min, max, false, kind) : [kind.min, kind.max];
    case "lt":
      return select(kind.min, subtract(max, 1), true, kind);
    case "le":
      return [kind.min, max];
    case "gt":
      return select(add(min, 1), kind.max, true, kind);
    case "ge":
      return [min, kind.max];
  }
}

/** Whether `left op right` holds for all their values, for none, or neither. */
export function compareDomains(op: CompareOp, left: Domain, right: Domain): boolean | undefined {
  switch (op) {
    case "eq":
    case "ne": {
      const value = right.constant;
      if (value === undefined ? left.meet(right) === undefined : !left.has(value)) return op === "ne";
      return value !== undefined && left.constant === value ? op === "eq" : undefined;
    }
    case "lt":
      return left.max < right.min ? true : left.min >= right.max ? false : undefined;
    case "le":
      return left.max <= right.min ? true : left.min > right.max ? false : undefined;
    case "gt":
      return compareDomains("lt", right, left);
    case "ge":
      return compareDomains("le", right, left);
  }
}
