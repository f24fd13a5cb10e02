import { type ArithmeticOp, type CompareOp, fromBig, type Int } from "../../support/int";
import { FloatValue } from "./value";

const scratch = new DataView(new ArrayBuffer(8));

/**
 * `value` rounded to a floating type of `size` bytes. A type that is wider or narrower than JavaScript can compute
 * keeps only the small dyadic values that every such type holds exactly.
 */
export function roundFloat(value: number, size: number): FloatValue | undefined {
  if (size === 8) return new FloatValue(value);
  if (size === 4) return new FloatValue(Math.fround(value));
  const isExact = Math.abs(value) <= (size > 8 ? 2 ** 24 : 16) && Number.isInteger(value * 8);
  return isExact ? new FloatValue(value) : undefined;
}

export function computeFloat(op: ArithmeticOp, a: number, b: number, size: number): FloatValue | undefined {
  if (op === "add") return roundFloat(a + b, size);
  if (op === "sub") return roundFloat(a - b, size);
  if (op === "mul") return roundFloat(a * b, size);
  return op === "div" ? roundFloat(a / b, size) : undefined;
}

export function compareFloats(op: CompareOp, a: number, b: number): boolean {
  return { eq: a === b, ne: a !== b, lt: a < b, le: a <= b, gt: a > b, ge: a >= b }[op];
}

export function floatToBits(value: FloatValue, bits: number): Int | undefined {
  if (bits === 32) {
    scratch.setFloat32(0, value.value);
    return scratch.getUint32(0);
  }
  if (bits !== 64) return Object.is(value.value, 0) ? 0 : undefined;
  scratch.setFloat64(0, value.value);
  return fromBig(scratch.getBigUint64(0));
}

export function floatFromBits(value: Int, bits: number): FloatValue | undefined {
  if (value === 0) return new FloatValue(0);
  if (bits !== 32 && bits !== 64) return undefined;
  scratch.setBigUint64(0, BigInt.asUintN(64, BigInt(value)));
  const result = bits === 32 ? scratch.getFloat32(4) : scratch.getFloat64(0);
  // A NaN's payload would not survive the trip through a JavaScript number.
  return Number.isNaN(result) ? undefined : new FloatValue(result);
}
