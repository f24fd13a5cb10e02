import type { ArrayType, CType } from "../../frontend/types";
import { integerOf, producerOf, unconverted } from "../../ir/definitions";
import type { Argument, IrFunction, Operand } from "../../ir/ir";
import { constantOf } from "../../ir/operand";

/** A place in a declared array. `offset` is in bytes. */
export interface ArrayPlace {
  readonly type: ArrayType;
  readonly offset: number;
}

/** The array that an argument names on the spot, as `buffer`, `buffer + 4` or `p->name`. */
export function arrayAt(fn: IrFunction, argument: Argument): ArrayPlace | undefined {
  return placeOf(fn, argument.value, 0);
}

function placeOf(fn: IrFunction, pointer: Operand, offset: number): ArrayPlace | undefined {
  const within = (type: CType | undefined, start = 0) =>
    type?.kind === "array" && type.element.kind === "int" ? { type, offset: offset + start } : undefined;
  const source = unconverted(fn, pointer);
  const constant = constantOf(fn, source);
  if (constant?.kind === "global") return within(constant.global.type, constant.offset);
  const step = producerOf(fn, source);
  if (step?.op === "address") return within(step.local.type);
  if (step?.op !== "offset") return undefined;
  if (step.form === "field") {
    const place = within(step.field?.type);
    // A member of one element or none is the old way to write a flexible one.
    return place && (place.type.length ?? 0) > 1 ? place : undefined;
  }
  const index = step.index === undefined ? 0 : integerOf(fn, step.index);
  return typeof index === "number" ? placeOf(fn, step.base, offset + index * step.scale + step.offset) : undefined;
}
