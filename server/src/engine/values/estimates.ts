/** Floating values that are fixed, but have more digits than a JavaScript number: they can still be ordered. */
import { Sym } from "../solver/terms";
import { meaningOf } from "./atoms";
import { FloatValue, type Value } from "./value";

/** Far more than the rounding errors of `MAX_DEPTH` operations add up to. */
const TOLERANCE = 1e-9;
const MAX_DEPTH = 6;

/** The operations that keep a relative error small. A sum does not: it may cancel. */
const OPERATIONS: Readonly<Record<string, (...operands: number[]) => number>> = {
  "float to float": (x) => x,
  "float mul": (x, y) => x * y,
  "float div": (x, y) => x / y,
  sqrt: Math.sqrt,
  sqrtl: Math.sqrt,
  fabs: Math.abs,
  fabsl: Math.abs,
};

/** NaN if the value is not fixed. */
function estimate(value: Value, depth: number): number {
  if (value instanceof FloatValue) return value.value;
  if (!(value instanceof Sym) || value.op !== "atom" || value.kind.bits < 64 || depth > MAX_DEPTH) return NaN;
  const meaning = meaningOf(value);
  if (meaning.kind !== "derived") return NaN;
  const { operation, operands } = meaning;
  if (operation === "int to float") return typeof operands[0] === "object" ? NaN : Number(operands[0]);
  const result = OPERATIONS[operation]?.(...operands.map((operand) => estimate(operand, depth + 1))) ?? NaN;
  // Near the ends of a double's range, a wider type gives something else.
  return Math.abs(result) > 1e-290 && Math.abs(result) < 1e290 ? result : NaN;
}

/** Estimates of both values, if they are so far apart that they compare as the values do. */
export function farApart(left: Value, right: Value): [number, number] | undefined {
  const [a, b] = [estimate(left, 0), estimate(right, 0)];
  return Math.abs(a - b) > TOLERANCE * (Math.abs(a) + Math.abs(b)) ? [a, b] : undefined;
}
