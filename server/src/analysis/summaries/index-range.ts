/** The values of an index, as far as its own expression shows them. */
import { integerOf, producerOf, unconverted } from "../../ir/definitions";
import type { IrFunction, Operand } from "../../ir/ir";
import { ENDLESS } from "../../models/summary";

type Range = readonly [least: number, most: number];

const FORWARD: Range = [0, ENDLESS];

/**
 * A number of which nothing is known is taken to count forward, also as `length - 1`. Otherwise each write to an array
 * would make the caller forget the members before it.
 */
export function indexRange(fn: IrFunction, index: Operand): Range {
  const constant = integerOf(fn, index);
  if (constant !== undefined) {
    const value = Number(BigInt.asIntN(fn.unit.target.pointerSize * 8, BigInt(constant)));
    return [value, value];
  }
  const step = producerOf(fn, unconverted(fn, index));
  if (step?.op !== "arithmetic") return FORWARD;
  const [[a, b], [c, d]] = [indexRange(fn, step.left), indexRange(fn, step.right)];
  const isOpen = (...ends: number[]) => ends.some((end) => end >= ENDLESS);
  switch (step.operator) {
    case "and":
      return a >= 0 && c >= 0 ? [0, Math.min(b, d)] : FORWARD;
    case "add":
      return isOpen(b, d) ? FORWARD : [a + c, b + d];
    case "sub":
      return isOpen(b) || (isOpen(d) && b > 0) ? FORWARD : [isOpen(d) ? -ENDLESS : a - d, b - c];
    default:
      return FORWARD;
  }
}
