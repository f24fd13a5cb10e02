/** What an operand must be for an operation to yield what it did. Undefined means that no value of it will do. */
import { add, type ArithmeticOp, compute, type Int, intKind, multiply, subtract, wrap } from "../../support/int";
import type { Domain } from "./domain";
import { arithmeticDomain, truncationBy } from "./forward";
import {
  and,
  asSigned,
  ceilDivide,
  exactLog2,
  floorDivide,
  greatest,
  least,
  magnitude,
  negate,
  powerOfTwo,
} from "./integers";
import { include, intersect, mapRanges, select, unwrap } from "./ranges";

export function castOperand(result: Domain, operand: Domain): Domain | undefined {
  const { kind } = operand;
  const ranges = unwrap(result.ranges, result.kind, operand.min, operand.max);
  const isTruncation = result.kind.bits < kind.bits && (operand.min < result.kind.min || operand.max > result.kind.max);
  if (!isTruncation && !result.hasBits) return operand.restrict(ranges);
  const { zeros, ones } = isTruncation ? result.allBits() : result;
  const shared = intKind(Math.min(kind.bits, result.kind.bits), false).max;
  return operand.restrict(ranges, wrap(and(zeros, shared), kind), wrap(and(ones, shared), kind));
}

export function leftOperand(op: ArithmeticOp, result: Domain, left: Domain, right: Domain): Domain | undefined {
  const constant = right.constant;
  switch (op) {
    case "add":
      return left.meet(arithmeticDomain("sub", result, right));
    case "sub":
      return left.meet(arithmeticDomain("add", result, right));
    case "xor":
      return left.meet(arithmeticDomain("xor", result, right));
    case "mul":
      return constant === undefined ? nonZeroIf(result, left) : factor(result, left, asSigned(constant, left.kind));
    case "div":
      return constant === undefined || constant <= 0 ? nonZeroIf(result, left) : dividend(result, left, constant);
    case "rem":
      return congruent(result, left, constant === undefined ? 0 : magnitude(constant));
    case "shl":
    case "shr": {
      if (constant === undefined || constant < 0 || constant >= left.kind.bits) return nonZeroIf(result, left);
      const scale = powerOfTwo(Number(constant));
      return op === "shl" ? factor(result, left, scale) : unshifted(result, left, scale);
    }
    case "and":
      return conjunct(result, left, right);
    case "or": {
      const { zeros, ones } = result.allBits();
      const ranges = result.min >= 0 ? [0, result.max] : left.ranges;
      return right.constant === 0 ? left.meet(result) : left.restrict(ranges, zeros, and(ones, right.allBits().zeros));
    }
  }
}

export function rightOperand(op: ArithmeticOp, result: Domain, left: Domain, right: Domain): Domain | undefined {
  switch (op) {
    case "add":
    case "mul":
    case "and":
    case "or":
    case "xor":
      return leftOperand(op, result, right, left);
    case "sub":
      return right.meet(arithmeticDomain("sub", left, result));
    case "div":
    case "rem":
    case "shl":
    case "shr":
      return right;
  }
}

/** For the operations that make zero of zero. */
function nonZeroIf(result: Domain, operand: Domain): Domain | undefined {
  return result.has(0) ? operand : operand.restrict(select(0, 0, false, operand.kind));
}

function factor(result: Domain, operand: Domain, scale: Int): Domain | undefined {
  if (scale === 0) return operand;
  const { kind } = operand;
  const first = multiply(operand.min, scale);
  const last = multiply(operand.max, scale);
  const products = unwrap(result.ranges, kind, least(first, last), greatest(first, last));
  const ranges = mapRanges(products, (set, low, high) =>
    include(set, ceilDivide(scale > 0 ? low : high, scale), floorDivide(scale > 0 ? high : low, scale)),
  );
  const shift = exactLog2(scale);
  const unsigned = intKind(kind.bits, false);
  const unshift = (mask: Int): Int =>
    shift === undefined ? 0 : wrap(floorDivide(wrap(mask, unsigned), powerOfTwo(shift)), kind);
  const narrowed = operand.restrict(ranges, unshift(result.zeros), unshift(result.ones));
  return narrowed && nonZeroIf(result, narrowed);
}

function dividend(result: Domain, operand: Domain, divisor: Int): Domain | undefined {
  const slack = subtract(divisor, 1);
  return operand.restrict(
    mapRanges(result.ranges, (set, low, high) =>
      include(
        set,
        subtract(multiply(low, divisor), low > 0 ? 0 : slack),
        add(multiply(high, divisor), high < 0 ? 0 : slack),
      ),
    ),
  );
}

function unshifted(result: Domain, operand: Domain, scale: Int): Domain | undefined {
  const ranges = mapRanges(result.ranges, (set, low, high) =>
    include(set, multiply(low, scale), subtract(multiply(add(high, 1), scale), 1)),
  );
  const shiftBack = (mask: Int): Int => compute("mul", mask, scale, operand.kind)!;
  return operand.restrict(ranges, shiftBack(result.zeros), shiftBack(result.ones));
}

/** The operand of a remainder. `modulus` is 0 if the divisor is not known. */
function congruent(result: Domain, operand: Domain, modulus: Int): Domain | undefined {
  const { kind } = operand;
  if (operand.max < modulus && operand.min > negate(modulus)) return operand.meet(result);
  // A remainder has the sign of its dividend, and is no further from zero.
  const low = result.min > 0 ? greatest(result.min, operand.min) : operand.min;
  const high = result.max < 0 ? least(result.max, operand.max) : operand.max;
  if (low > high) return undefined;
  if (modulus === 2 && !result.has(0)) return operand.restrict([low, high], 0, 1);
  const rest = result.constant;
  if (rest === undefined || modulus === 0) {
    return operand.restrict(result.has(0) ? [low, high] : intersect([low, high], select(0, 0, false, kind)));
  }
  const first = add(multiply(ceilDivide(subtract(low, rest), modulus), modulus), rest);
  const last = add(multiply(floorDivide(subtract(high, rest), modulus), modulus), rest);
  const tail = subtract(and(modulus, negate(modulus)), 1);
  const ones = and(rest, tail);
  return operand.restrict(select(first, last, true, kind), subtract(tail, ones), ones);
}

function conjunct(result: Domain, operand: Domain, other: Domain): Domain | undefined {
  const { kind } = operand;
  const { zeros, ones } = result.allBits();
  const truncation = truncationBy(other.constant);
  // Splitting at every multiple of the mask would make many intervals that say no more than the bits do.
  const isShort = truncation && subtract(operand.max, operand.min) <= truncation.max;
  const ranges = isShort
    ? unwrap(result.ranges, truncation, operand.min, operand.max)
    : [operand.min >= 0 ? result.min : kind.min, kind.max];
  const narrowed = operand.restrict(ranges, and(zeros, other.allBits().ones), ones);
  return narrowed && (ones === 0 ? nonZeroIf(result, narrowed) : narrowed);
}
