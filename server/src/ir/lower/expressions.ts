import type { Bound, Expression } from "../../frontend/ast";
import { isScalar, sizeOf, type IntType } from "../../frontend/types";
import { wrap } from "../../support/int";
import type { Operand } from "../ir";
import { lowerAssignment, lowerUpdate } from "./assignments";
import { UNNUMBERED } from "./builder";
import { lowerCall, lowerVaArg } from "./calls";
import { lowerConditional, lowerLogical } from "./conditions";
import type { Disuse, Lowering, Node } from "./context";
import { load } from "./memory";
import { arithmetic, binary, compare, compareWithZero, convert, number, sizeTerm, type Term } from "./operators";
import { addressOf, placeOf, read, spill } from "./places";

type Chained = Node<"arithmetic" | "compare" | "cast">;

function termOf(lowering: Lowering, expression: Expression): Term {
  return { value: lowerValue(lowering, expression), type: expression.type, site: expression };
}

export function lowerValue(lowering: Lowering, expression: Expression): Operand {
  const { builder } = lowering;
  const { type } = expression;
  if (type.kind === "void") {
    lowerEffect(lowering, expression, "discarded");
    return builder.integer(0);
  }
  switch (expression.kind) {
    case "integer":
      return builder.integer(expression.value);
    case "float":
      return builder.constant({ kind: "float", value: expression.value });
    case "sizeof":
      if (expression.value !== undefined) return builder.integer(expression.value);
      if (expression.operand) addressOf(lowering, expression.operand, "decay");
      return sizeTerm(lowering, expression.of, expression).value;
    case "function":
      return addressOf(lowering, expression, "decay");
    case "imaginary":
      if (!isScalar(expression.operand.type)) return read(lowering, placeOf(lowering, expression));
      lowerEffect(lowering, expression.operand, "discarded");
      return number(lowering, 0, type);
    case "real":
      if (isScalar(expression.operand.type)) return lowerValue(lowering, expression.operand);
      return read(lowering, placeOf(lowering, expression));
    case "compound-literal":
    case "string":
    case "variable":
    case "member":
    case "subscript":
    case "dereference":
      return read(lowering, placeOf(lowering, expression));
    case "address":
    case "decay":
      return addressOf(lowering, expression.operand, expression.kind);
    case "plus":
      return lowerValue(lowering, expression.operand);
    case "negate":
    case "complement":
    case "not":
      return unary(lowering, expression as Node<typeof expression.kind>);
    case "cast":
    case "arithmetic":
    case "compare":
      return chain(lowering, expression);
    case "and":
    case "or":
      return lowerLogical(lowering, expression as Node<typeof expression.kind>);
    case "conditional":
      return lowerConditional(lowering, expression);
    case "comma":
      lowerEffect(lowering, expression.left, "discarded");
      return lowerValue(lowering, expression.right);
    case "assign":
      return lowerAssignment(lowering, expression as Node<"assign">, true);
    case "compound":
    case "step":
      return lowerUpdate(lowering, expression, true);
    case "call":
      return lowerCall(lowering, expression, "used");
    case "va-arg":
      return lowerVaArg(lowering, expression);
    case "statements":
      return lowering.scopes.within(expression, () => {
        for (const statement of expression.statements) lowering.statement(statement);
        const { value } = expression;
        return value ? builder.snapshot(lowerValue(lowering, value), value) : builder.integer(0);
      });
    case "label-address":
      return lowering.labelAddress(expression.label);
    case "bounded":
      lowerBounds(lowering, expression.bounds);
      return lowerValue(lowering, expression.operand);
    case "opaque": {
      const inputs = expression.operands.map((operand) => builder.snapshot(lowerValue(lowering, operand), operand));
      return builder.opaque(type, inputs, expression);
    }
  }
}

export function lowerEffect(lowering: Lowering, expression: Expression, disuse: Disuse): void {
  const { builder } = lowering;
  switch (expression.kind) {
    case "assign":
      return void lowerAssignment(lowering, expression as Node<"assign">, false);
    case "compound":
    case "step":
      return void lowerUpdate(lowering, expression, false);
    case "call":
      return void lowerCall(lowering, expression, disuse);
    case "and":
    case "or":
      return void lowerLogical(lowering, expression as Node<typeof expression.kind>, disuse);
    case "conditional":
      return void lowerConditional(lowering, expression, disuse);
    case "comma": {
      const operands: Expression[] = [];
      let first: Expression = expression;
      for (; first.kind === "comma"; first = first.left) operands.push(first.right);
      for (const operand of [first, ...operands.reverse()]) lowerEffect(lowering, operand, disuse);
      return;
    }
    case "statements":
      return lowering.scopes.within(expression, () => {
        for (const statement of expression.statements) lowering.statement(statement);
        if (expression.value) lowerEffect(lowering, expression.value, disuse);
      });
    case "bounded":
      lowerBounds(lowering, expression.bounds);
      return lowerEffect(lowering, expression.operand, disuse);
    case "cast":
      return lowerEffect(lowering, expression.operand, expression.explicit ? "voided" : disuse);
    case "variable": {
      if (expression.type.kind === "void") return;
      // `(void)x` says that the value is wanted, which keeps the store before it from being dead.
      const value = lowerValue(lowering, expression);
      if (builder.mayHaveBeenAssigned(value)) builder.consume(expression.type, [value], false, expression);
      return;
    }
    default:
      if (expression.type.kind !== "void") lowerValue(lowering, expression);
      else if (expression.kind === "dereference") lowerValue(lowering, expression.operand);
      else if (expression.kind === "opaque") for (const operand of expression.operands) lowering.effect(operand);
  }
}

export function lowerBounds(lowering: Lowering, bounds: readonly Bound[]): void {
  const { builder } = lowering;
  for (const { id, length: site, element } of bounds) {
    const length = termOf(lowering, site);
    const type = length.type as IntType;
    builder.emit({ op: "bound", id: UNNUMBERED, site, value: length.value, type, elementSize: sizeOf(element) });
    lowering.lengths.set(id, builder.snapshot(convert(lowering, length, lowering.symbols.sizeType), site));
  }
}

function unary(lowering: Lowering, expression: Node<"negate" | "complement" | "not">): Operand {
  const { builder } = lowering;
  const { type } = expression;
  const operand = termOf(lowering, expression.operand);
  if (!isScalar(type)) return builder.opaque(type, [operand.value], expression);
  if (expression.kind === "not") return compareWithZero(lowering, operand, "not", type as IntType, expression);
  const fixed = (value: Operand): Term => ({ value, type, site: expression });
  if (type.kind === "float")
    return arithmetic(lowering, "sub", fixed(number(lowering, -0, type)), operand, "unary", expression);
  return expression.kind === "negate"
    ? arithmetic(lowering, "sub", fixed(builder.integer(0)), operand, "unary", expression)
    : arithmetic(lowering, "xor", operand, fixed(builder.integer(wrap(-1, type.int))), "unary", expression);
}

function isChained(expression: Expression): expression is Chained {
  return expression.kind === "arithmetic" || expression.kind === "compare" || expression.kind === "cast";
}

/** Operators group to the left, so a long sum is a deep tree: its left edge is walked without recursion. */
function chain(lowering: Lowering, whole: Chained): Operand {
  const links: Chained[] = [];
  let first: Expression = whole;
  for (; isChained(first); first = first.kind === "cast" ? first.operand : first.left) links.push(first);
  let term = termOf(lowering, first);
  for (const link of links.reverse()) term = { value: apply(lowering, link, term), type: link.type, site: link };
  return term.value;
}

function apply(lowering: Lowering, link: Chained, first: Term): Operand {
  const { builder } = lowering;
  const { type } = link;
  if (link.kind === "cast") {
    const isToUnion = type.kind === "record" && (first.type.kind !== "record" || first.type.record !== type.record);
    return isToUnion
      ? load(lowering, spill(lowering, first, type))
      : convert(lowering, first, type, link.explicit, link);
  }
  const held = builder.hold(first.value, first.site);
  const right = termOf(lowering, link.right);
  const left = { value: builder.release(held), type: first.type, site: first.site };
  if (link.kind === "arithmetic") return binary(lowering, link.operator, left, right, type, "binary", link);
  if (type.kind !== "int") return builder.opaque(type, [left.value, right.value], link);
  return compare(lowering, link.operator, left, right, type, "binary", link);
}
