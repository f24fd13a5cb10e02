/**
 * An exact integer: a plain number whenever it is a safe integer (never -0), else a bigint. Each value has one form,
 * so `===` compares them, and `<` works across the two forms.
 */
export type Int = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const MIN_SAFE = -MAX_SAFE;

export function fromBig(value: bigint): Int {
  return value >= MIN_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

export function add(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return fromBig(BigInt(a) + BigInt(b));
}

export function subtract(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a - b)) return a - b;
  return fromBig(BigInt(a) - BigInt(b));
}

export function multiply(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b + 0;
  return fromBig(BigInt(a) * BigInt(b));
}

/** The width and signedness of a machine integer. There is one object for each, so `===` compares them. */
export interface IntKind {
  readonly id: number;
  readonly bits: number;
  readonly signed: boolean;
  readonly min: Int;
  readonly max: Int;
}

const kinds: IntKind[] = [];

export function intKind(bits: number, signed: boolean): IntKind {
  const id = bits * 2 + (signed ? 1 : 0);
  return (kinds[id] ??= {
    id,
    bits,
    signed,
    min: signed ? fromBig(-(1n << BigInt(bits - 1))) : 0,
    max: fromBig((1n << BigInt(signed ? bits - 1 : bits)) - 1n),
  });
}

/** Reduces `value` modulo 2^bits into the range of `kind`. */
export function wrap(value: Int, kind: IntKind): Int {
  if (typeof value === "number") {
    if (kind.bits <= 32) {
      const unused = 32 - kind.bits;
      return kind.signed ? (value << unused) >> unused : (value << unused) >>> unused;
    }
    if (kind.bits > 53 && (kind.signed || value >= 0)) return value;
  }
  return fromBig(kind.signed ? BigInt.asIntN(kind.bits, BigInt(value)) : BigInt.asUintN(kind.bits, BigInt(value)));
}

export type ArithmeticOp = "add" | "sub" | "mul" | "div" | "rem" | "shl" | "shr" | "and" | "or" | "xor";
export type CompareOp = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

/** Computes as the machine does, wrapping. Division by zero and a shift count out of range have no result. */
export function compute(op: ArithmeticOp, a: Int, b: Int, kind: IntKind): Int | undefined {
  const small = typeof a === "number" && typeof b === "number";
  const narrow = small && (kind.bits <= 32 || (a === (a | 0) && b === (b | 0)));
  switch (op) {
    case "add":
      return wrap(add(a, b), kind);
    case "sub":
      return wrap(subtract(a, b), kind);
    case "mul":
      return wrap(multiply(a, b), kind);
    case "div":
      if (b === 0) return undefined;
      return wrap(small ? (a - (a % b)) / b + 0 : fromBig(BigInt(a) / BigInt(b)), kind);
    case "rem":
      if (b === 0) return undefined;
      return small ? (a % b) + 0 : fromBig(BigInt(a) % BigInt(b));
    case "shl":
      if (b < 0 || b >= kind.bits) return undefined;
      return wrap(small && kind.bits <= 32 ? a << b : fromBig(BigInt(a) << BigInt(b)), kind);
    case "shr":
      if (b < 0 || b >= kind.bits) return undefined;
      return small ? Math.floor(a / 2 ** b) : fromBig(BigInt(a) >> BigInt(b));
    case "and":
      return wrap(narrow ? a & b : fromBig(BigInt(a) & BigInt(b)), kind);
    case "or":
      return wrap(narrow ? a | b : fromBig(BigInt(a) | BigInt(b)), kind);
    case "xor":
      return wrap(narrow ? a ^ b : fromBig(BigInt(a) ^ BigInt(b)), kind);
  }
}

export function holds(op: CompareOp, a: Int, b: Int): boolean {
  switch (op) {
    case "eq":
      return a === b;
    case "ne":
      return a !== b;
    case "lt":
      return a < b;
    case "le":
      return a <= b;
    case "gt":
      return a > b;
    case "ge":
      return a >= b;
  }
}
