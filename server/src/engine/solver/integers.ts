/** Operations on unbounded integers, in two's complement, that stay on plain numbers wherever they can. */
import { add, fromBig, type Int, type IntKind, intKind, subtract, wrap } from "../../support/int";

const WORD = 2 ** 32;
/** Below this, the two halves of a bitwise result add up to a safe integer. */
const SPLITTABLE = 2 ** 52;

const isSplittable = (value: Int): value is number =>
  typeof value === "number" && value < SPLITTABLE && value > -SPLITTABLE;
const isSmallMask = (value: number): boolean => value >= 0 && value <= 0x7fffffff;
const highWord = (value: number): number => Math.floor(value / WORD);

export function and(a: Int, b: Int): Int {
  if (a === 0 || b === 0) return 0;
  if (typeof a === "number" && typeof b === "number" && (isSmallMask(a) || isSmallMask(b))) return a & b;
  if (isSplittable(a) && isSplittable(b)) return (highWord(a) & highWord(b)) * WORD + ((a & b) >>> 0);
  return fromBig(BigInt(a) & BigInt(b));
}

export function or(a: Int, b: Int): Int {
  if (a === 0) return b;
  if (b === 0) return a;
  if (isSplittable(a) && isSplittable(b)) return (highWord(a) | highWord(b)) * WORD + ((a | b) >>> 0);
  return fromBig(BigInt(a) | BigInt(b));
}

export function xor(a: Int, b: Int): Int {
  if (isSplittable(a) && isSplittable(b)) return (highWord(a) ^ highWord(b)) * WORD + ((a ^ b) >>> 0);
  return fromBig(BigInt(a) ^ BigInt(b));
}

export const negate = (value: Int): Int => (typeof value === "number" ? 0 - value : -value);
export const not = (value: Int): Int => subtract(-1, value);
export const least = (a: Int, b: Int): Int => (a < b ? a : b);
export const greatest = (a: Int, b: Int): Int => (a > b ? a : b);
export const magnitude = (value: Int): Int => (value < 0 ? negate(value) : value);

export const allOnes = (kind: IntKind): Int => (kind.signed ? -1 : kind.max);
/** `~value`, within `kind`. */
export const complement = (value: Int, kind: IntKind): Int => subtract(allOnes(kind), value);

/** The integer nearest to zero that has the same bits: -4 for the unsigned 0xfffffffc. */
export function asSigned(value: Int, kind: IntKind): Int {
  return wrap(value, intKind(kind.bits, true));
}

const powers: Int[] = [];

export function powerOfTwo(exponent: number): Int {
  return (powers[exponent] ??= fromBig(1n << BigInt(exponent)));
}

/** How many bits a non-negative value needs. */
function bitLength(value: Int): number {
  if (typeof value === "bigint") return 53 + bitLength(fromBig(value >> 53n));
  return value < WORD ? 32 - Math.clz32(value) : 64 - Math.clz32(highWord(value));
}

/** The `n` for which `value` is 2^n, if there is one. */
export function exactLog2(value: Int): number | undefined {
  if (value <= 0) return undefined;
  const exponent = bitLength(value) - 1;
  return powerOfTwo(exponent) === value ? exponent : undefined;
}

/** A non-negative value with every bit below its highest one set too. */
export const smear = (value: Int): Int => subtract(powerOfTwo(bitLength(value)), 1);
/** The run of ones at the low end of `value`. */
export const trailingOnes = (value: Int): Int => and(value, not(add(value, 1)));

export function floorDivide(a: Int, b: Int): Int {
  if (b === 1) return a;
  if (typeof a === "number" && typeof b === "number") {
    const rest = a % b;
    return (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0) + 0;
  }
  const [dividend, divisor] = [BigInt(a), BigInt(b)];
  const rest = dividend % divisor;
  return fromBig(dividend / divisor - (rest !== 0n && rest < 0n !== divisor < 0n ? 1n : 0n));
}

export const ceilDivide = (a: Int, b: Int): Int => (b === 1 ? a : negate(floorDivide(negate(a), b)));
/** Rounds toward zero, as C does. */
export const truncateDivide = (a: Int, b: Int): Int => (a < 0 === b < 0 ? floorDivide(a, b) : ceilDivide(a, b));

export function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

/** Folds `value` into a 32-bit hash. */
export function mix(hash: number, value: Int): number {
  const rounded = Number(value);
  const low = typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
  const mixed = Math.imul(Math.imul(hash, 0x9e3779b1) + low + Math.imul(rounded / WORD, 0x27d4eb2f), 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}
