/** Gives each operator's node its type, and its operands their conversions (C17 6.5). */
import type { ArithmeticOp, CompareOp } from "../../support/int";
import type { Expression } from "../ast";
import type { Span } from "../source-map";
import { spellType } from "../type-spelling";
import { type CType, isScalar, sizeOf, type VectorType } from "../types";
import { compatibleUnqualified, composite } from "./compatibility";
import { isNullPointerConstant } from "./constants";
import {
  commonType,
  condition,
  convert,
  convertAsAssigned,
  decay,
  isArithmetic,
  isConvertible,
  promote,
  promotedType,
} from "./conversions";
import { fail, failUnknown } from "./source-error";
import { isVariablySized, qualified, type TargetTypes, unqualified, vectorOf, VOID } from "./target-types";

function mismatch(left: Expression, right: Expression, span: Span): never {
  return fail(`This operator cannot take '${spellType(left.type)}' and '${spellType(right.type)}'`, span);
}

function unsuitable(operand: Expression, span: Span): never {
  return fail(`This operator cannot take '${spellType(operand.type)}'`, span);
}

export function requireComplete(type: CType, span: Span): void {
  if (sizeOf(type) !== undefined || isVariablySized(type)) return;
  failUnknown(`The type '${spellType(type)}' is incomplete`, span, type.kind === "record" ? type.record : type);
}

export function isLvalue(expression: Expression): boolean {
  switch (expression.kind) {
    case "variable":
    case "dereference":
    case "subscript":
    case "string":
    case "compound-literal":
      return true;
    case "member":
      return expression.arrow || isLvalue(expression.base);
    case "real":
    case "imaginary":
      return isLvalue(expression.operand);
    default:
      return false;
  }
}

function requireAssignable(target: Expression): void {
  const { kind } = target.type;
  if (!isLvalue(target) || kind === "array" || kind === "function" || kind === "void")
    fail("This cannot be assigned to", target);
  requireComplete(target.type, target);
}

/** The type in which two arithmetic or vector operands meet. */
function meetingType(types: TargetTypes, left: Expression, right: Expression): CType | undefined {
  const a = promotedType(types, left);
  const b = promotedType(types, right);
  if (isArithmetic(a) && isArithmetic(b)) return commonType(types, a, b);
  if (a.kind === "vector") return isConvertible(b, a) ? a : undefined;
  return b.kind === "vector" && isConvertible(a, b) ? b : undefined;
}

export function arithmetic(
  types: TargetTypes,
  operator: ArithmeticOp,
  a: Expression,
  b: Expression,
  span: Span,
): Expression {
  let left = decay(types, a);
  let right = decay(types, b);
  let type: CType | undefined;
  const pointer = left.type.kind === "pointer" ? left.type : right.type;
  if (pointer.kind === "pointer") {
    const other = left.type.kind === "pointer" ? right.type : left.type;
    if (other.kind === "pointer" && operator === "sub") type = types.ptrdiff;
    else if (other.kind === "int" && (operator === "add" || (operator === "sub" && left.type.kind === "pointer"))) {
      type = unqualified(pointer);
    }
    requireComplete(pointer.pointee, span);
  } else if ((operator === "shl" || operator === "shr") && left.type.kind === "int" && right.type.kind === "int") {
    type = promotedType(types, left);
    left = convert(left, type);
    right = promote(types, right);
  } else {
    type = meetingType(types, left, right);
    const takesFloats = operator === "add" || operator === "sub" || operator === "mul" || operator === "div";
    if (!type || (!takesFloats && type.kind !== "int" && type.kind !== "vector")) mismatch(a, b, span);
    left = convert(left, type);
    right = convert(right, type);
  }
  if (!type) mismatch(a, b, span);
  return { kind: "arithmetic", type, first: span.first, last: span.last, at: span.at, operator, left, right };
}

export function compare(types: TargetTypes, operator: CompareOp, a: Expression, b: Expression, span: Span): Expression {
  let left = decay(types, a);
  let right = decay(types, b);
  const pointer =
    left.type.kind === "pointer" && !(right.type.kind === "pointer" && isNullPointerConstant(left))
      ? left.type
      : right.type;
  const common = pointer.kind === "pointer" ? pointer : meetingType(types, left, right);
  if (!common || !isConvertible(left.type, common) || !isConvertible(right.type, common)) mismatch(a, b, span);
  left = convert(left, common);
  right = convert(right, common);
  const type = common.kind === "vector" ? maskOf(types, common) : types.int;
  return { kind: "compare", type, first: span.first, last: span.last, at: span.at, operator, left, right };
}

function maskOf(types: TargetTypes, { element, length }: VectorType): VectorType {
  return vectorOf(types.integerOfSize(element.size, true) ?? types.int, length);
}

export function logical(
  types: TargetTypes,
  kind: "and" | "or",
  a: Expression,
  b: Expression,
  { first, last, at }: Span,
): Expression {
  return { kind, type: types.int, first, last, at, left: condition(types, a), right: condition(types, b) };
}

export function comma(types: TargetTypes, left: Expression, b: Expression, { first, last, at }: Span): Expression {
  const right = decay(types, b);
  return { kind: "comma", type: unqualified(right.type), first, last, at, left, right };
}

export function assign(types: TargetTypes, left: Expression, value: Expression, { first, last, at }: Span): Expression {
  requireAssignable(left);
  const type = unqualified(left.type);
  return { kind: "assign", type, first, last, at, left, right: convertAsAssigned(types, value, type) };
}

export function compoundAssign(
  types: TargetTypes,
  operator: ArithmeticOp,
  left: Expression,
  value: Expression,
  span: Span,
): Expression {
  requireAssignable(left);
  const operation = arithmetic(types, operator, left, value, span);
  if (operation.kind !== "arithmetic" || operation.right.type.kind === "pointer") mismatch(left, value, span);
  const { first, last, at, right, type: computation } = operation;
  return { kind: "compound", type: unqualified(left.type), first, last, at, operator, left, right, computation };
}

export function step(
  types: TargetTypes,
  operator: "add" | "sub",
  prefix: boolean,
  operand: Expression,
  span: Span,
): Expression {
  requireAssignable(operand);
  const type = unqualified(operand.type);
  if (type.kind === "record") unsuitable(operand, span);
  if (type.kind === "pointer") requireComplete(type.pointee, span);
  const { first, last, at } = span;
  return { kind: "step", type, first, last, at, operator, prefix, operand, computation: promotedType(types, operand) };
}

export function sign(
  types: TargetTypes,
  kind: "plus" | "negate" | "complement",
  value: Expression,
  span: Span,
): Expression {
  const type = promotedType(types, value);
  if ((!isArithmetic(type) && type.kind !== "vector") || (kind === "complement" && type.kind === "float"))
    unsuitable(value, span);
  return { kind, type, first: span.first, last: span.last, at: span.at, operand: convert(value, type) };
}

export function not(types: TargetTypes, value: Expression, { first, last, at }: Span): Expression {
  return { kind: "not", type: types.int, first, last, at, operand: condition(types, value) };
}

export function complexPart(kind: "real" | "imaginary", operand: Expression, span: Span): Expression {
  if (!isArithmetic(operand.type)) unsuitable(operand, span);
  const type = operand.type.kind === "complex" ? operand.type.element : operand.type;
  return { kind, type, first: span.first, last: span.last, at: span.at, operand };
}

export function address(types: TargetTypes, operand: Expression, span: Span): Expression {
  if (operand.kind !== "function" && !isLvalue(operand)) fail("This has no address", operand);
  if (operand.kind === "member" && operand.field.bits) fail("A bit-field has no address", operand);
  return {
    kind: "address",
    type: types.pointer(operand.type),
    first: span.first,
    last: span.last,
    at: span.at,
    operand,
  };
}

export function dereference(types: TargetTypes, value: Expression, span: Span): Expression {
  const operand = decay(types, value);
  if (operand.type.kind !== "pointer") unsuitable(value, span);
  return { kind: "dereference", type: operand.type.pointee, first: span.first, last: span.last, at: span.at, operand };
}

export function subscript(types: TargetTypes, a: Expression, b: Expression, span: Span): Expression {
  const isSwapped = a.type.kind === "int";
  const base = decay(types, isSwapped ? b : a);
  const index = isSwapped ? a : b;
  if ((base.type.kind !== "pointer" && base.type.kind !== "vector") || index.type.kind !== "int") mismatch(a, b, span);
  const type = base.type.kind === "pointer" ? base.type.pointee : base.type.element;
  requireComplete(type, span);
  return { kind: "subscript", type, first: span.first, last: span.last, at: span.at, base, index };
}

export function cast(types: TargetTypes, to: CType, value: Expression, span: Span): Expression {
  const { first, last, at } = span;
  const operand = decay(types, value);
  const type = unqualified(to);
  if (type.kind === "void" || isConvertible(operand.type, type))
    return { kind: "cast", type, first, last, at, operand, explicit: true };
  // GNU C casts to a union from the type of any of its members.
  const fields = type.kind === "record" && type.record.isUnion ? type.record.fields : [];
  const field = fields.find((member) => compatibleUnqualified(member.type, operand.type));
  if (!field) fail(`A value of type '${spellType(operand.type)}' cannot be cast to '${spellType(to)}'`, span);
  const entries = [{ offset: 0, type: field.type, field, value: operand }];
  return { kind: "compound-literal", type, first, last, at, initializer: { kind: "list", first, last, at, entries } };
}

export function conditional(
  types: TargetTypes,
  test: Expression,
  a: Expression | undefined,
  b: Expression,
  span: Span,
): Expression {
  const tested = condition(types, test);
  const then = a && decay(types, a);
  const otherwise = decay(types, b);
  const type = branchType(types, then ?? tested, otherwise) ?? mismatch(a ?? test, b, span);
  const { first, last, at } = span;
  return {
    kind: "conditional",
    type,
    first,
    last,
    at,
    condition: tested,
    then: then && convert(then, type),
    otherwise: convert(otherwise, type),
  };
}

/** C17 6.5.15. */
function branchType(types: TargetTypes, left: Expression, right: Expression): CType | undefined {
  const [a, b] = [left.type, right.type];
  if (a.kind === "void" || b.kind === "void") return VOID;
  if (a.kind === "record") return compatibleUnqualified(a, b) ? unqualified(a) : undefined;
  if (a.kind !== "pointer" && b.kind !== "pointer") return meetingType(types, left, right);
  if (!isScalar(a) || !isScalar(b) || a.kind === "float" || b.kind === "float") return undefined;
  if (a.kind !== "pointer") return unqualified(b);
  if (b.kind !== "pointer" || isNullPointerConstant(right)) return unqualified(a);
  if (isNullPointerConstant(left)) return unqualified(b);
  const pointee = compatibleUnqualified(a.pointee, b.pointee) ? composite(b.pointee, a.pointee) : VOID;
  return types.pointer(qualified(pointee, a.pointee.qualifiers | b.pointee.qualifiers));
}
