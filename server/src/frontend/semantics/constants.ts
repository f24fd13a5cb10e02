import { add, compute, fromBig, holds, type Int, multiply, subtract, wrap } from "../../support/int";
import type { Expression } from "../ast";
import { CONST, type CType, sizeOf, VOLATILE } from "../types";

type Binary = Extract<Expression, { left: Expression }>;

/** How many `const` variables may stand between an expression and its value. It also ends `const int a = a`. */
const MAX_VARIABLE_DEPTH = 32;
/** Without this, `b = a + a, c = b + b, …` would take exponential time. */
const initialValues = new WeakMap<Expression, Int>();

/** The value of an integer constant expression, with what compilers fold as well, such as a hand-written `offsetof`. */
export function integerValue(expression: Expression): Int | undefined {
  return expression.type.kind === "int" ? valueOf(expression, 0) : undefined;
}

/** As `integerValue`, but it also reads `const` variables and shifts too far, as compilers do where nothing but a constant would be valid. */
export function foldedValue(expression: Expression): Int | undefined {
  return expression.type.kind === "int" ? valueOf(expression, MAX_VARIABLE_DEPTH) : undefined;
}

export function isConstant(expression: Expression): boolean {
  return valueOf(expression, 0) !== undefined;
}

/** C17 6.3.2.3p3. */
export function isNullPointerConstant(expression: Expression): boolean {
  const { type } = expression;
  if (type.kind !== "pointer") return integerValue(expression) === 0;
  if (type.pointee.kind !== "void" || type.pointee.qualifiers !== 0) return false;
  return expression.kind === "integer" || (expression.kind === "cast" && integerValue(expression.operand) === 0);
}

/** For a floating type the result is any number. The left spine is a loop, since `a + b + …` has no limit of length. */
function valueOf(expression: Expression, variables: number): Int | undefined {
  if (expression.kind === "integer") return expression.value;
  const spine: Binary[] = [];
  while ("left" in expression) {
    spine.push(expression);
    expression = expression.left;
  }
  let value = operandValue(expression, variables);
  while (value !== undefined && spine.length > 0) value = binaryValue(spine.pop()!, value, variables);
  return value;
}

function operandValue(node: Expression, variables: number): Int | undefined {
  while (node.kind === "conditional") {
    const condition = valueOf(node.condition, variables);
    if (condition === undefined) return undefined;
    if (condition === 0) node = node.otherwise;
    else return node.then ? valueOf(node.then, variables) : converted(condition, node.condition.type, node.type);
    if ("left" in node) return valueOf(node, variables);
  }
  switch (node.kind) {
    case "integer":
    case "float":
    case "sizeof":
      return node.value;
    case "cast":
    case "plus":
    case "negate":
    case "complement":
    case "not": {
      const value = valueOf(node.operand, variables);
      if (value === undefined) return undefined;
      if (node.kind === "not") return value === 0 ? 1 : 0;
      if (node.kind === "cast" || node.kind === "plus") return converted(value, node.operand.type, node.type);
      if (node.type.kind !== "int") return node.type.kind === "float" ? -value : undefined;
      return wrap(subtract(node.kind === "negate" ? 0 : -1, value), node.type.int);
    }
    case "address":
    case "decay":
      return addressOf(node.operand, variables);
    case "variable": {
      const { type, initializer, attributes } = node.variable;
      if (!initializer || (type.qualifiers & (CONST | VOLATILE)) !== CONST) return undefined;
      const isConstexpr = attributes.some(({ name }) => name === "constexpr");
      if (variables <= (isConstexpr ? -MAX_VARIABLE_DEPTH : 0)) return undefined;
      const value = initializer.kind === "list" ? initializer.entries[0]?.value : initializer;
      if (!value || (type.kind !== "int" && type.kind !== "float")) return undefined;
      const known = initialValues.get(value) ?? valueOf(value, variables - 1);
      if (known !== undefined) initialValues.set(value, known);
      return known;
    }
    case "subscript": {
      const text = node.base.kind === "decay" ? node.base.operand : undefined;
      const index = text?.kind === "string" ? valueOf(node.index, variables) : undefined;
      if (text?.kind !== "string" || typeof index !== "number" || node.type.kind !== "int") return undefined;
      return index >= 0 && index <= text.units.length ? wrap(text.units[index] ?? 0, node.type.int) : undefined;
    }
    case "call": {
      const callee = node.callee.kind === "decay" ? node.callee.operand : undefined;
      if (callee?.kind !== "function" || !node.args[0]) return undefined;
      return builtinValue(callee.symbol.name, node.args[0], variables);
    }
    default:
      return undefined;
  }
}

function builtinValue(name: string, argument: Expression, variables: number): Int | undefined {
  if (name === "__builtin_strlen" || (name === "strlen" && variables > 0)) {
    while (argument.kind === "cast" || argument.kind === "decay") argument = argument.operand;
    return argument.kind === "string" ? [...argument.units, 0].indexOf(0) : undefined;
  }
  const operation = /^__builtin_(expect|clz|ctz|ffs|popcount|parity|bswap)(?:l|ll|16|32|64)?$/.exec(name)?.[1];
  const value = operation && argument.type.kind === "int" ? valueOf(argument, variables) : undefined;
  if (value === undefined || argument.type.kind !== "int") return undefined;
  const { bits } = argument.type.int;
  const digits = BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, "0");
  const ones = digits.replaceAll("0", "").length;
  switch (operation) {
    case "clz":
      return ones ? digits.indexOf("1") : undefined;
    case "ctz":
      return ones ? bits - 1 - digits.lastIndexOf("1") : undefined;
    case "ffs":
      return ones ? bits - digits.lastIndexOf("1") : 0;
    case "popcount":
      return ones;
    case "parity":
      return ones % 2;
    case "bswap":
      return fromBig(BigInt(`0b${digits.match(/.{8}/g)!.reverse().join("")}`));
    default:
      return value;
  }
}

/** The address of an lvalue that is reached from a constant pointer. */
function addressOf(node: Expression, variables: number): Int | undefined {
  if (node.kind === "dereference") return valueOf(node.operand, variables);
  if (node.kind === "member") {
    const base = node.arrow ? valueOf(node.base, variables) : addressOf(node.base, variables);
    return base === undefined ? undefined : add(base, node.field.offset);
  }
  if (node.kind !== "subscript" || node.base.type.kind !== "pointer") return undefined;
  return advanced(valueOf(node.base, variables), valueOf(node.index, variables), node.type);
}

function advanced(base: Int | undefined, index: Int | undefined, element: CType): Int | undefined {
  const size = sizeOf(element);
  return base === undefined || index === undefined || size === undefined ? undefined : add(base, multiply(index, size));
}

function converted(value: Int, from: CType, to: CType): Int | undefined {
  if (to.kind === "float") return to.size === 4 ? Math.fround(Number(value)) : Number(value);
  if (to.kind !== "int" && to.kind !== "pointer") return undefined;
  if (to.kind === "int" && to.rank === "bool") return value === 0 ? 0 : 1;
  if (from.kind !== "float") return wrap(value, to.int);
  return Number.isFinite(value) ? wrap(fromBig(BigInt(Math.trunc(Number(value)))), to.int) : undefined;
}

function binaryValue(node: Binary, left: Int, variables: number): Int | undefined {
  if (node.kind === "assign" || node.kind === "compound" || (node.kind === "comma" && variables <= 0)) return undefined;
  if (node.kind === "and" && left === 0) return 0;
  if (node.kind === "or" && left !== 0) return 1;
  const right = valueOf(node.right, variables);
  if (right === undefined || node.kind === "comma") return right;
  if (node.kind === "compare") return node.type.kind === "int" ? Number(holds(node.operator, left, right)) : undefined;
  if (node.kind !== "arithmetic") return right === 0 ? 0 : 1;
  const { type, operator } = node;
  if (type.kind === "pointer") {
    if (node.right.type.kind === "pointer") return advanced(right, left, type.pointee);
    return advanced(left, operator === "sub" ? subtract(0, right) : right, type.pointee);
  }
  if (type.kind === "float") {
    const [a, b] = [Number(left), Number(right)];
    return converted(
      operator === "add" ? a + b : operator === "sub" ? a - b : operator === "mul" ? a * b : a / b,
      type,
      type,
    );
  }
  if (type.kind !== "int") return undefined;
  if (variables > 0 && (operator === "shl" || operator === "shr") && right >= type.int.bits) {
    return operator === "shr" && left < 0 ? -1 : 0;
  }
  if (node.left.type.kind !== "pointer") return compute(operator, left, right, type.int);
  return compute("div", wrap(subtract(left, right), type.int), sizeOf(node.left.type.pointee) ?? 0, type.int);
}
