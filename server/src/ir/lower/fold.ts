/** Operations on constants. What is undefined in C is not folded, unless `always`, so that the checkers get to see it. */
import type { CType, FloatType, IntType, ScalarType } from "../../frontend/types";
import { add, compute, fromBig, holds, multiply, subtract, wrap } from "../../support/int";
import type { ArithmeticOp, CompareOp, Int } from "../../support/int";
import type { Constant } from "../ir";

function overflows(operator: ArithmeticOp, a: Int, b: Int, result: Int, { int }: IntType): boolean {
  switch (operator) {
    case "add":
      return add(a, b) !== result;
    case "sub":
      return subtract(a, b) !== result;
    case "mul":
      return multiply(a, b) !== result;
    case "div":
    case "rem":
      return a === int.min && b === -1;
    case "shl":
      return a < 0 || fromBig(BigInt(a) << BigInt(b)) !== result;
    default:
      return false;
  }
}

function float(value: number, type: FloatType): Constant {
  return { kind: "float", value: type.size === 4 ? Math.fround(value) : value };
}

const FLOATING: Partial<Record<ArithmeticOp, (a: number, b: number) => number>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
};

export function foldArithmetic(operator: ArithmeticOp, a: Constant, b: Constant, type: CType, always: boolean) {
  if (a.kind === "int" && b.kind === "int" && (type.kind === "int" || type.kind === "pointer")) {
    const value = compute(operator, a.value, b.value, type.int);
    if (value === undefined) return undefined;
    const isUndefined = type.kind === "int" && type.int.signed && overflows(operator, a.value, b.value, value, type);
    return isUndefined && !always ? undefined : ({ kind: "int", value } satisfies Constant);
  }
  if (a.kind !== "float" || b.kind !== "float" || type.kind !== "float") return undefined;
  const isExact = type.size === 4 || type.size === 8 || Object.is(a.value, -0);
  if (!isExact || (operator === "div" && b.value === 0 && !always)) return undefined;
  const operation = FLOATING[operator];
  return operation && float(operation(a.value, b.value), type);
}

export function foldCompare(operator: CompareOp, a: Constant, b: Constant): boolean | undefined {
  const areNumbers = (a.kind === "int" && b.kind === "int") || (a.kind === "float" && b.kind === "float");
  return areNumbers ? holds(operator, a.value, b.value) : undefined;
}

export function foldCast(constant: Constant, to: ScalarType): Constant | undefined {
  if (constant.kind !== "int" && constant.kind !== "float") return undefined;
  if (to.kind === "float") {
    // A wider type would hold more digits of a large integer than a double does.
    return to.size > 8 && typeof constant.value === "bigint" ? undefined : float(Number(constant.value), to);
  }
  if (constant.kind === "int") return { kind: "int", value: wrap(constant.value, to.int) };
  const whole = Math.trunc(constant.value);
  return whole >= to.int.min && whole <= to.int.max ? { kind: "int", value: fromBig(BigInt(whole)) } : undefined;
}

/** A constant pointer, some bytes on. */
export function foldOffset(base: Constant, bytes: Int, type: ScalarType): Constant | undefined {
  if (base.kind === "int" && type.kind !== "float")
    return { kind: "int", value: wrap(add(base.value, bytes), type.int) };
  if (base.kind !== "global" && base.kind !== "string") return undefined;
  return typeof bytes === "number" ? { ...base, offset: base.offset + bytes } : undefined;
}
