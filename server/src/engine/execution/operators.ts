/** Arithmetic, comparisons and conversions of values. */
import { alignOf, type CType, isScalar, sizeOf } from "../../frontend/types";
import { type ArithmeticOp, type CompareOp, fromBig, type Int, type IntKind, intKind, wrap } from "../../support/int";
import { escapeValue } from "../memory/escape";
import type { Location, MemoryObject } from "../memory/objects";
import { Sym, type Term } from "../solver/terms";
import type { State } from "../state/state";
import { intShape, meaningOf, shapeOf } from "../values/atoms";
import { farApart } from "../values/estimates";
import { compareFloats, computeFloat, roundFloat } from "../values/floats";
import {
  Aggregate,
  flagsOf,
  FloatValue,
  HANDLE,
  INHERITED,
  isTerm,
  POINTER,
  UNDEFINED,
  type Value,
} from "../values/value";

/** The result of an operation that is not modelled. A handle that goes into it can no longer be followed. */
export function unknownResult(state: State, type: CType, inputs: readonly Value[]): Value {
  let flags = 0;
  for (const input of inputs) {
    flags |= flagsOf(input);
    if (flagsOf(input) & HANDLE) escapeValue(state, input);
  }
  return state.freshValue(type, flags & INHERITED);
}

/** The constant that an integer must be on this path, or else the term. */
function settled(state: State, term: Term): Term {
  return typeof term === "object" && !(term.flags & POINTER)
    ? (state.constraints.roughly(term).constant ?? term)
    : term;
}

/** The low bits of an object's address are zero, so a mask that touches no others works on the offset alone. */
function withTag(state: State, op: "and" | "or" | "xor", pointer: Sym, mask: Int, kind: IntKind): Term | undefined {
  const { terms, objects, pointerKind, target } = state.run;
  if (!(pointer.flags & POINTER) || kind.bits !== pointerKind.bits) return undefined;
  const { object, index, offset } = objects.locate(pointer);
  const alignment = object.type ? alignOf(object.type) : object.storage.kind === "heap" ? target.pointerSize * 2 : 1;
  const bits = wrap(mask, intKind(kind.bits, true));
  if (
    index ||
    typeof bits !== "number" ||
    bits >= alignment ||
    bits < (op === "and" ? -alignment : 0) ||
    offset !== (offset | 0)
  )
    return undefined;
  if (op === "and" && bits >= 0) return offset & bits;
  return terms.cast(
    objects.advance(object.address, op === "and" ? offset & bits : op === "or" ? offset | bits : offset ^ bits),
    kind,
  );
}

export function computeTerm(state: State, op: ArithmeticOp, left: Term, right: Term, kind: IntKind): Term {
  const { run } = state;
  // The solver is exact where one side is constant, and a path often knows that it is.
  if (typeof left === "object" && typeof right === "object") {
    if (op === "sub" && left.flags & right.flags & POINTER) {
      const [a, b] = [run.objects.locate(left), run.objects.locate(right)];
      if (a.object === b.object) {
        const signed = intKind(run.pointerKind.bits, true);
        return run.terms.cast(computeTerm(state, "sub", offsetOf(state, a), offsetOf(state, b), signed), kind);
      }
    } else {
      right = settled(state, right);
      if (typeof right === "object") left = settled(state, left);
    }
  }
  const isMask = op === "and" || op === "or" || op === "xor";
  const tagged =
    isMask && left instanceof Sym && typeof right !== "object" ? withTag(state, op, left, right, kind) : undefined;
  const result = tagged ?? run.terms.arithmetic(op, left, right, kind);
  if (result !== undefined) return result;
  if ((flagsOf(left) | flagsOf(right)) & HANDLE) [left, right].forEach((operand) => escapeValue(state, operand));
  return state.fresh(intShape(kind), (flagsOf(left) | flagsOf(right)) & INHERITED);
}

export function arithmetic(state: State, op: ArithmeticOp, left: Value, right: Value, type: CType): Value {
  if (left === UNDEFINED || right === UNDEFINED) return state.freshValue(type);
  if (type.kind === "float") {
    const known = left instanceof FloatValue && right instanceof FloatValue;
    const result = known ? computeFloat(op, left.value, right.value, type.size) : undefined;
    return result ?? state.run.derived(`float ${op}`, [left, right], shapeOf(type));
  }
  if (!isScalar(type) || !isTerm(left) || !isTerm(right)) return unknownResult(state, type, [left, right]);
  return computeTerm(state, op, left, right, type.int);
}

/** The signed distance of a place from the start of its object. */
function offsetOf(state: State, { index, offset }: Location): Term {
  const { terms, pointerKind } = state.run;
  const signed = intKind(pointerKind.bits, true);
  const known = terms.cast(Number.isSafeInteger(offset) ? offset : BigInt(offset), signed);
  return index ? (terms.arithmetic("add", terms.cast(index, signed), known, signed) ?? index) : known;
}

/** A term that is zero when the pointer is null. Stepping from something that is known to be there never gives null. */
export function nullness(state: State, pointer: Term): Term {
  if (typeof pointer !== "object" || pointer.op === "atom" || !(pointer.flags & POINTER)) return pointer;
  const { object, index, offset } = state.run.objects.locate(pointer);
  if (object.storage.kind === "unknown" && !index && offset < 0) return pointer;
  return state.constraints.truth(object.address) === true ? object.address : pointer;
}

/** Whether the pointer to this object had its value before the analyzed function began. */
function predatesEntry({ address }: MemoryObject): boolean {
  const meaning = address.op === "atom" ? meaningOf(address) : undefined;
  return meaning?.kind === "parameter" || (meaning?.kind === "content" && meaning.origin.isInitial);
}

function areDistinct(state: State, a: MemoryObject, b: MemoryObject): boolean {
  if (b.storage.kind === "unknown") [a, b] = [b, a];
  const { kind } = b.storage;
  if (kind === "unknown" || (kind === "string" && a.storage.kind === "string")) return false;
  if (a.storage.kind === "unknown" && !(predatesEntry(a) && (b.frame || kind === "heap"))) return false;
  const [isA, isB] = [state.constraints.truth(a.address), state.constraints.truth(b.address)];
  // Two pointers are also equal if both are null, but an allocation is not taken to fail just to make that so.
  return isA === true || isB === true || (isA === undefined && isB === undefined && kind === "heap");
}

export function compareTerms(
  state: State,
  op: CompareOp,
  left: Term,
  right: Term,
  kind: IntKind,
  result: IntKind,
): Term {
  const { terms, objects, pointerKind } = state.run;
  if (
    kind.bits === pointerKind.bits &&
    left instanceof Sym &&
    right instanceof Sym &&
    left.flags & right.flags & POINTER
  ) {
    const [a, b] = [objects.locate(left), objects.locate(right)];
    if (a.object === b.object) {
      return terms.compare(op, offsetOf(state, a), offsetOf(state, b), intKind(kind.bits, true), result);
    }
    if ((op === "eq" || op === "ne") && areDistinct(state, a.object, b.object)) return op === "ne" ? 1 : 0;
  }
  return terms.compare(op, left, right, kind, result);
}

export function compare(state: State, op: CompareOp, left: Value, right: Value, type: CType, result: IntKind): Value {
  const { run } = state;
  if (isScalar(type) && type.kind !== "float" && isTerm(left) && isTerm(right)) {
    if (type.kind === "pointer" && (op === "eq" || op === "ne") && (left === 0 || right === 0)) {
      return run.terms.compare(op, nullness(state, left === 0 ? right : left), 0, type.int, result);
    }
    return compareTerms(state, op, left, right, type.int, result);
  }
  if (left instanceof FloatValue && right instanceof FloatValue)
    return compareFloats(op, left.value, right.value) ? 1 : 0;
  if (type.kind !== "float" || left === UNDEFINED || right === UNDEFINED) return state.fresh(intShape(result), 0, 0, 1);
  const estimates = farApart(left, right);
  if (estimates) return compareFloats(op, ...estimates) ? 1 : 0;
  // With NaN, `a < b` is not the opposite of `a >= b`; but it is `b > a`.
  const operands = op === "gt" || op === "ge" ? [right, left] : [left, right];
  const name = { eq: "eq", ne: "eq", lt: "lt", gt: "lt", le: "le", ge: "le" }[op];
  const holds = run.derived(`float ${name}`, operands, intShape(result), 0, 0, 1);
  return op === "ne" ? run.terms.compare("eq", holds, 0, result, result) : holds;
}

export function convert(state: State, value: Value, from: CType, to: CType): Value {
  if (value === UNDEFINED) return value;
  const { run } = state;
  if (!isScalar(from) || !isScalar(to) || value instanceof Aggregate) return unknownResult(state, to, [value]);
  if (to.kind === "pointer" && from.kind === "int" && value instanceof Sym && value.flags & HANDLE) {
    // After arithmetic that hides where it points, the pointer may still be the one that gets released.
    if (run.objects.locate(value).object.storage.kind === "unknown") escapeValue(state, value);
  }
  if (to.kind !== "float") {
    if (from.kind !== "float") return isTerm(value) ? run.terms.cast(value, to.int) : state.freshValue(to);
    if (!(value instanceof FloatValue)) return run.derived("float to int", [value], shapeOf(to));
    const whole = Number.isFinite(value.value) ? fromBig(BigInt(Math.trunc(value.value))) : undefined;
    return whole !== undefined && whole >= to.int.min && whole <= to.int.max ? whole : state.freshValue(to);
  }
  if (from.kind === "float" && from.size === to.size) return value;
  const known =
    value instanceof FloatValue ? value.value : from.kind === "float" ? undefined : settled(state, value as Term);
  const rounded = typeof known === "number" ? roundFloat(known, to.size) : undefined;
  return rounded ?? run.derived(from.kind === "float" ? "float to float" : "int to float", [value], shapeOf(to));
}

/** Converts an argument or a result whose type may not be the one that the other side declares. */
export function coerce(state: State, value: Value, from: CType, to: CType): Value {
  if (from === to) return value;
  if (isScalar(from) && isScalar(to)) return convert(state, value, from, to);
  return value instanceof Aggregate && !isScalar(to) && sizeOf(from) === sizeOf(to)
    ? value
    : unknownResult(state, to, [value]);
}
