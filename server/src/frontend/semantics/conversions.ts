/** C17 6.3. What compilers accept with a warning is accepted. */
import type { Expression } from "../ast";
import { spellType } from "../type-spelling";
import { type ComplexType, type CType, type FloatType, type IntRank, type IntType, isScalar, sizeOf } from "../types";
import { compatibleUnqualified } from "./compatibility";
import { fail } from "./source-error";
import { complexOf, type TargetTypes, unqualified } from "./target-types";

export type ArithmeticType = IntType | FloatType | ComplexType;

const RANKS: Readonly<Record<IntRank, number>> = {
  bool: 0,
  "bit-int": 1,
  char: 2,
  short: 3,
  int: 4,
  long: 5,
  "long long": 6,
  int128: 7,
};

export function isArithmetic(type: CType): type is ArithmeticType {
  return type.kind === "int" || type.kind === "float" || type.kind === "complex";
}

/** An expression as an operand: an array or a function becomes a pointer. */
export function decay(types: TargetTypes, operand: Expression): Expression {
  const { type, first, last, at } = operand;
  if (type.kind !== "array" && type.kind !== "function") return operand;
  return { kind: "decay", type: types.pointer(type.kind === "array" ? type.element : type), first, last, at, operand };
}

/** Adds an implicit conversion, unless it would change no more than qualifiers and names. */
export function convert(operand: Expression, to: CType): Expression {
  const { type, first, last, at } = operand;
  if (type === to) return operand;
  const isSame =
    type.kind === "pointer" && to.kind === "pointer"
      ? compatibleUnqualified(type.pointee, to.pointee)
      : compatibleUnqualified(type, to);
  return isSame ? operand : { kind: "cast", type: unqualified(to), first, last, at, operand, explicit: false };
}

/** The width of the bit-field whose value the expression has, if it has one's. */
function bitWidth(expression: Expression): number | undefined {
  if (expression.kind === "comma") expression = expression.right;
  if (expression.kind === "assign" || expression.kind === "compound") expression = expression.left;
  return expression.kind === "member" ? expression.field.bits?.width : undefined;
}

export function promotedType(types: TargetTypes, expression: Expression): CType {
  const { type } = expression;
  if (type === types.int || type.kind !== "int" || type.rank === "bit-int") return unqualified(type);
  const width = bitWidth(expression) ?? (RANKS[type.rank] < RANKS.int ? type.int.bits : Infinity);
  if (width <= types.int.int.bits) return width < types.int.int.bits || type.int.signed ? types.int : types.unsigned;
  return type.enumeration ? types.integer(type.rank, type.int.signed) : unqualified(type);
}

export function promote(types: TargetTypes, operand: Expression): Expression {
  return convert(operand, promotedType(types, operand));
}

/** C17 6.5.2.2p6. */
export function promoteArgument(types: TargetTypes, operand: Expression): Expression {
  const { type } = operand;
  if (type.kind === "void") fail("An argument cannot have type 'void'", operand);
  const isNarrowFloat = type.kind === "float" && (type.name === "float" || type.name === "__fp16");
  return isNarrowFloat ? convert(operand, types.double) : promote(types, decay(types, operand));
}

/** The usual arithmetic conversions, of types that are already promoted. */
export function commonType(types: TargetTypes, a: ArithmeticType, b: ArithmeticType): ArithmeticType {
  if (a === b) return a;
  if (a.kind !== "complex" && b.kind !== "complex") return commonRealType(types, a, b);
  return complexOf(commonRealType(types, a.kind === "complex" ? a.element : a, b.kind === "complex" ? b.element : b));
}

function commonRealType(types: TargetTypes, a: IntType | FloatType, b: IntType | FloatType): IntType | FloatType {
  if (a.kind === "float") return b.kind === "float" && floatRank(b) > floatRank(a) ? b : a;
  if (b.kind === "float") return b;
  const order = a.int.bits - b.int.bits || RANKS[a.rank] - RANKS[b.rank];
  const [high, low] = order >= 0 ? [a, b] : [b, a];
  if (!high.int.signed || low.int.signed || high.int.bits > low.int.bits) return high;
  return order === 0 || high.rank === "bit-int" ? low : types.integer(high.rank, false);
}

function floatRank({ size, name }: FloatType): number {
  return size * 4 + (name.endsWith("128") ? 2 : name === "long double" ? 1 : 0);
}

export function isConvertible(from: CType, to: CType): boolean {
  if (isArithmetic(from) && isArithmetic(to)) return true;
  if (isScalar(from) && isScalar(to)) return from.kind !== "float" && to.kind !== "float";
  if (to.kind === "vector") return isArithmetic(from) || (from.kind === "vector" && sizeOf(from) === sizeOf(to));
  if (from.kind === "vector") return to.kind === "int" && sizeOf(from) === to.size;
  if (from.kind !== "record" || to.kind !== "record") return false;
  // C23 6.2.7 lets a tag be defined twice alike.
  const [a, b] = [from.record, to.record];
  return (
    a === b || (a.tag !== undefined && a.tag === b.tag && a.size === b.size && a.fields.length === b.fields.length)
  );
}

/** Converts as assignment, initialization, `return` and a prototype do. */
export function convertAsAssigned(types: TargetTypes, value: Expression, to: CType): Expression {
  if (value.type === to && isScalar(to)) return value;
  const operand = decay(types, value);
  if (!isConvertible(operand.type, to)) {
    fail(`A value of type '${spellType(operand.type)}' cannot be converted to '${spellType(to)}'`, value);
  }
  return to.kind === "record" ? operand : convert(operand, to);
}

/** An expression that is tested against zero. */
export function condition(types: TargetTypes, value: Expression): Expression {
  const operand = decay(types, value);
  if (isScalar(operand.type)) return operand;
  if (operand.type.kind === "complex") return convert(operand, types.bool);
  return fail(`A value of type '${spellType(operand.type)}' is neither true nor false`, value);
}
