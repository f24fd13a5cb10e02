/** What an operation can yield, given what its operands can be. Operands that make it undefined are left out. */
import {
  add,
  type ArithmeticOp,
  compute,
  type Int,
  type IntKind,
  intKind,
  multiply,
  subtract,
  wrap,
} from "../../support/int";
import { Domain } from "./domain";
import {
  allOnes,
  and,
  asSigned,
  complement,
  exactLog2,
  floorDivide,
  greatest,
  least,
  magnitude,
  negate,
  not,
  or,
  powerOfTwo,
  trailingOnes,
  truncateDivide,
} from "./integers";
import { coarsen, include, includeWrapped, intersect, mapRanges, type Ranges, wrapAll } from "./ranges";

/** Where both operands have holes, the most intervals of each that are paired with those of the other. */
const MAX_PAIRED = 4;

export function castDomain(value: Domain, to: IntKind): Domain {
  const ranges = wrapAll(value.ranges, to);
  // Extension fills in the new bits of each mask just as it does those of a value.
  return domain(to, ranges, wrap(value.zeros, to), wrap(value.ones, to));
}

export function arithmeticDomain(op: ArithmeticOp, left: Domain, right: Domain): Domain {
  const { kind } = left;
  if (left.constant !== undefined && right.constant !== undefined) {
    const value = compute(op, left.constant, right.constant, kind);
    return value === undefined ? Domain.whole(kind) : Domain.exactly(kind, value);
  }
  switch (op) {
    case "add":
    case "sub":
      return sum(op, left, right);
    case "mul":
      return left.constant === undefined ? product(left, right) : product(right, left);
    case "div":
      return quotient(left, right);
    case "rem":
      return remainder(left, right);
    case "shl":
    case "shr":
      return shift(op, left, right);
    case "and":
      return left.constant === undefined ? conjunction(left, right) : conjunction(right, left);
    case "or":
      return disjunction(left, right);
    case "xor":
      return exclusion(left, right);
  }
}

function domain(kind: IntKind, ranges: Ranges, zeros: Int = 0, ones: Int = 0): Domain {
  return Domain.of(kind, ranges, zeros, ones) ?? Domain.whole(kind);
}

/** The union of what `image` adds for each interval `a..b` of `left` with each interval `c..d` of `right`. */
function pairwise(left: Ranges, right: Ranges, image: (result: Int[], a: Int, b: Int, c: Int, d: Int) => void): Ranges {
  const outer = coarsen(left, right.length > 2 ? MAX_PAIRED : undefined);
  const inner = coarsen(right, left.length > 2 ? MAX_PAIRED : undefined);
  const result: Int[] = [];
  for (let i = 0; i < outer.length; i += 2) {
    for (let j = 0; j < inner.length; j += 2) image(result, outer[i]!, outer[i + 1]!, inner[j]!, inner[j + 1]!);
  }
  return result;
}

/** Adds the span of four values, wrapped. */
function includeCorners(result: Int[], kind: IntKind, a: Int, b: Int, c: Int, d: Int): void {
  includeWrapped(result, least(least(a, b), least(c, d)), greatest(greatest(a, b), greatest(c, d)), kind);
}

/** The mask of the unbroken run of known bits at the low end. */
function knownTail(value: Domain): Int {
  if (value.constant !== undefined) return -1;
  return value.hasBits ? trailingOnes(or(value.zeros, value.ones)) : 0;
}

/** The low bits of a sum or a product depend only on the low bits of its operands. */
function withTail(op: ArithmeticOp, left: Domain, right: Domain, ranges: Ranges, zeros: Int): Domain {
  const tail = and(knownTail(left), knownTail(right));
  if (tail === 0) return domain(left.kind, ranges, zeros);
  const ones = and(compute(op, left.min, right.min, left.kind)!, tail);
  return domain(left.kind, ranges, or(zeros, subtract(tail, ones)), ones);
}

function sum(op: "add" | "sub", left: Domain, right: Domain): Domain {
  const { kind } = left;
  const ranges = pairwise(left.ranges, right.ranges, (result, a, b, c, d) => {
    if (op === "add") includeWrapped(result, add(a, c), add(b, d), kind);
    else includeWrapped(result, subtract(a, d), subtract(b, c), kind);
  });
  return withTail(op, left, right, ranges, 0);
}

/** The greatest power of two that is known to divide every value. */
function alignment(value: Domain): Int {
  return add(trailingOnes(value.constant === undefined ? value.zeros : not(value.constant)), 1);
}

function product(left: Domain, right: Domain): Domain {
  const { kind } = left;
  if (right.constant === 0) return right;
  const factor = right.constant === undefined ? undefined : asSigned(right.constant, kind);
  const ranges = pairwise(left.ranges, factor === undefined ? right.ranges : [factor, factor], (result, a, b, c, d) =>
    includeCorners(result, kind, multiply(a, c), multiply(a, d), multiply(b, c), multiply(b, d)),
  );
  const zeros = wrap(subtract(multiply(alignment(left), alignment(right)), 1), kind);
  if (factor === undefined || !left.hasBits || exactLog2(factor) === undefined) {
    return withTail("mul", left, right, ranges, zeros);
  }
  const shifted = (mask: Int): Int => wrap(multiply(mask, factor), kind);
  return domain(kind, ranges, or(zeros, shifted(left.zeros)), shifted(left.ones));
}

function quotient(left: Domain, right: Domain): Domain {
  const { kind } = left;
  const divisors = intersect(right.ranges, kind.signed ? [kind.min, -1, 1, kind.max] : [1, kind.max]);
  const divide = truncateDivide;
  const ranges = pairwise(left.ranges, divisors, (result, a, b, c, d) =>
    includeCorners(result, kind, divide(a, c), divide(a, d), divide(b, c), divide(b, d)),
  );
  return domain(kind, ranges);
}

function remainder(left: Domain, right: Domain): Domain {
  const { kind } = left;
  const modulus = greatest(magnitude(right.min), magnitude(right.max));
  if (modulus === 0) return Domain.whole(kind);
  if (left.min >= 0 && left.max < right.min) return left;
  const limit = subtract(modulus, 1);
  const ranges = mapRanges(left.ranges, (result, low, high) => {
    const whole = multiply(truncateDivide(low, modulus), modulus);
    if (right.constant !== undefined && whole === multiply(truncateDivide(high, modulus), modulus)) {
      include(result, subtract(low, whole), subtract(high, whole));
    } else {
      include(result, low < 0 ? greatest(low, negate(limit)) : 0, high > 0 ? least(high, limit) : 0);
    }
  });
  if (right.constant === undefined) return domain(kind, ranges);
  // Taking off a multiple of 2^n leaves the low n bits alone.
  const kept = subtract(alignment(right), 1);
  return domain(kind, ranges, and(left.zeros, kept), and(left.ones, kept));
}

function shift(op: "shl" | "shr", left: Domain, count: Domain): Domain {
  const { kind } = left;
  if (count.max < 0 || count.min >= kind.bits) return Domain.whole(kind);
  const small = powerOfTwo(Number(greatest(count.min, 0)));
  const large = powerOfTwo(Number(least(count.max, kind.bits - 1)));
  if (op === "shl" && small === large) return arithmeticDomain("mul", left, Domain.exactly(kind, wrap(small, kind)));
  const scale = op === "shl" ? multiply : floorDivide;
  const ranges = mapRanges(left.ranges, (result, low, high) =>
    includeCorners(result, kind, scale(low, small), scale(low, large), scale(high, small), scale(high, large)),
  );
  if (op === "shl") return domain(kind, ranges, subtract(small, 1));
  return small === large
    ? domain(kind, ranges, scale(left.zeros, small), scale(left.ones, small))
    : domain(kind, ranges);
}

/** The unsigned kind that `x & mask` truncates `x` to, if the mask is a run of low bits. */
export function truncationBy(mask: Int | undefined): IntKind | undefined {
  const bits = mask === undefined || mask === 0 ? undefined : exactLog2(add(mask, 1));
  return bits === undefined ? undefined : intKind(bits, false);
}

function conjunction(left: Domain, right: Domain): Domain {
  const { kind } = left;
  const a = left.allBits();
  const mask = right.constant;
  // The usual test of flags, on a value whose range says nothing about them.
  if (mask !== undefined && mask > 0 && add(left.min, mask) < left.max && left.ranges.length === 2) {
    return Domain.withBits(kind, and(a.ones, mask), subtract(mask, and(a.zeros, mask)));
  }
  const b = right.allBits();
  const truncation = truncationBy(mask);
  const ceiling = least(left.min >= 0 ? left.max : kind.max, right.min >= 0 ? right.max : kind.max);
  const ranges = truncation ? wrapAll(left.ranges, truncation) : [kind.min, ceiling];
  return domain(kind, ranges, or(a.zeros, b.zeros), and(a.ones, b.ones));
}

function disjunction(left: Domain, right: Domain): Domain {
  const { kind } = left;
  if (right.constant === 0) return left;
  if (left.constant === 0) return right;
  const a = left.allBits();
  const b = right.allBits();
  const floor = left.min >= 0 && right.min >= 0 ? greatest(left.min, right.min) : least(left.min, right.min);
  const mayBeZero = floor > 0 || (left.has(0) && right.has(0));
  const ranges = mayBeZero ? [floor, kind.max] : floor < 0 ? [floor, -1, 1, kind.max] : [1, kind.max];
  return domain(kind, ranges, and(a.zeros, b.zeros), or(a.ones, b.ones));
}

function exclusion(left: Domain, right: Domain): Domain {
  const { kind } = left;
  if (right.constant === 0) return left;
  if (right.constant === allOnes(kind)) {
    const flipped = mapRanges(left.ranges, (result, low, high) =>
      include(result, complement(high, kind), complement(low, kind)),
    );
    return domain(kind, flipped, left.ones, left.zeros);
  }
  const a = left.allBits();
  const b = right.allBits();
  const zeros = or(and(a.zeros, b.zeros), and(a.ones, b.ones));
  return domain(kind, [kind.min, kind.max], zeros, or(and(a.zeros, b.ones), and(a.ones, b.zeros)));
}
