/** `=`, `op=`, `++` and `--`. The right operand is evaluated before the left. */
import { isScalar } from "../../frontend/types";
import { intKind, wrap } from "../../support/int";
import type { Operand } from "../ir";
import type { Lowering, Node } from "./context";
import { binary, convert, converted, number, type Term } from "./operators";
import { placeOf, read, write, type Place } from "./places";

/** The value of an assignment is what its object then holds, which for a bit-field is less than was given. */
function stored(lowering: Lowering, place: Place, value: Operand): Operand {
  if (place.kind === "register" || !place.field?.bits || place.type.kind !== "int") return value;
  const { builder } = lowering;
  const constant = builder.integerOf(value);
  if (constant === undefined) return read(lowering, place);
  return builder.integer(wrap(constant, intKind(place.field.bits.width, place.type.int.signed)));
}

export function lowerAssignment(lowering: Lowering, expression: Node<"assign">, isUsed: boolean): Operand {
  const { builder } = lowering;
  const { left, right } = expression;
  const held = builder.hold(lowering.value(right), right);
  const place = placeOf(lowering, left);
  const value = builder.release(held);
  write(lowering, place, value, "assign", expression, right);
  return isUsed ? stored(lowering, place, value) : value;
}

export function lowerUpdate(lowering: Lowering, expression: Node<"compound" | "step">, isUsed: boolean): Operand {
  const { builder } = lowering;
  const { operator, computation } = expression;
  const isStep = expression.kind === "step";
  const object = isStep ? expression.operand : expression.left;
  const site = isStep ? expression : expression.right;
  const stepType = isScalar(computation) && computation.kind !== "pointer" ? computation : lowering.symbols.intType;
  const held = builder.hold(isStep ? number(lowering, 1, stepType) : lowering.value(expression.right), site);
  const place = placeOf(lowering, object);
  const amount: Term = { value: builder.release(held), type: isStep ? stepType : expression.right.type, site };

  const old = { value: read(lowering, place), type: object.type, site: object };
  const givesOld = isUsed && isStep && !expression.prefix;
  const kept = givesOld ? builder.snapshot(old.value, object) : old.value;
  const operand = converted(lowering, old, computation);
  const result = binary(lowering, operator, operand, amount, computation, isStep ? "step" : "compound", expression);
  const value = convert(lowering, { value: result, type: computation, site: expression }, object.type);
  write(lowering, place, value, "update", expression, expression);
  return givesOld || !isUsed ? kept : stored(lowering, place, value);
}
