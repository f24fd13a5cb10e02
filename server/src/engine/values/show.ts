/** Values as text. */
import type { CType } from "../../frontend/types";
import { intKind, wrap } from "../../support/int";
import type { MemoryObject } from "../memory/objects";
import type { Origin } from "../memory/origin";
import { type Constraints, Sym, type Term } from "../solver/terms";
import { meaningOf } from "./atoms";
import { Aggregate, FloatValue, POINTER, UNDEFINED, type Value } from "./value";

/** What a person would want to know of a value; undefined if nothing is known. */
export function showValue(value: Value, type: CType | undefined, constraints: Constraints): string | undefined {
  if (value === UNDEFINED) return "uninitialized";
  if (value instanceof FloatValue) return String(value.value);
  if (value instanceof Aggregate || type?.kind === "float") return undefined;
  const term = value as Term;
  const isPointer = type ? type.kind === "pointer" : term instanceof Sym && (term.flags & POINTER) !== 0;
  const known = constraints.constant(term);
  if (known !== undefined) return !isPointer ? String(known) : known === 0 ? "null" : `0x${known.toString(16)}`;
  const sym = term as Sym;
  if (isPointer) {
    const meaning = sym.op === "atom" ? meaningOf(sym) : undefined;
    const name = meaning?.kind === "address" ? meaning.object().name : undefined;
    return name ? `&${name}` : constraints.truth(sym) ? "not null" : undefined;
  }
  const [min, max] = [constraints.min(sym), constraints.max(sym)];
  const [hasMin, hasMax] = [min > sym.kind.min, max < sym.kind.max];
  // A bound that only says how wide some type is tells a reader nothing.
  const [low, high] = [hasMin && min > -(2 ** 30), hasMax && max < 2 ** 30];
  if (high && (low || min === 0)) return `between ${min} and ${max}`;
  if (low || high) return low ? `at least ${min}` : `at most ${max}`;
  return constraints.truth(sym) ? "not 0" : undefined;
}

const SYMBOLS = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  rem: "%",
  shl: "<<",
  shr: ">>",
  and: "&",
  or: "|",
  xor: "^",
  eq: "==",
  ne: "!=",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
} as const;

export function operatorSymbol(op: keyof typeof SYMBOLS): string {
  return SYMBOLS[op];
}

/** A term as a formula. */
export function formula(term: Term, nameOf: (atom: Sym) => string | undefined = () => undefined): string {
  if (typeof term !== "object") return String(term);
  const name = nameOf(term);
  if (name !== undefined) return name;
  if (term.op === "atom") return nameAtom(term);
  const part = (operand: Term): string => {
    const text = formula(operand, nameOf);
    return operand instanceof Sym && operand.op !== "atom" && operand.op !== "cast" && !nameOf(operand)
      ? `(${text})`
      : text;
  };
  if (term.op === "cast") return `(${term.kind.signed ? "i" : "u"}${term.kind.bits})${part(term.left)}`;
  const addend =
    term.op === "add" && typeof term.right !== "object" ? wrap(term.right, intKind(term.kind.bits, true)) : 0;
  if (addend < 0) return `${part(term.left)} - ${-addend}`;
  return `${part(term.left)} ${SYMBOLS[term.op]} ${part(term.right)}`;
}

export function nameObject(object: MemoryObject): string {
  const { storage } = object;
  switch (storage.kind) {
    case "local":
    case "global":
      return object.name ?? "an unnamed object";
    case "function":
      return storage.callee.name;
    case "unknown":
      return `*${formula(object.address)}`;
    default:
      return `${storage.kind}#${object.id}`;
  }
}

export function nameOrigin(origin: Origin): string {
  const object = origin.object ? nameObject(origin.object) : "memory";
  return `${object}${origin.index ? `[${formula(origin.index)}]` : ""}${origin.isInitial ? "" : `'${Math.abs(origin.id)}`}`;
}

export function nameAtom(atom: Sym): string {
  const meaning = meaningOf(atom);
  switch (meaning.kind) {
    case "address":
      return `&${nameObject(meaning.object())}`;
    case "parameter":
      return `$${meaning.local.name}`;
    case "content":
      return `{${nameOrigin(meaning.origin)}${meaning.bit === 0 ? "" : ` at ${meaning.bit / 8}`}}`;
    case "length":
      return `length(${nameObject(meaning.object)})`;
    case "result":
    case "derived":
      return `$${atom.id}`;
  }
}

/** Any value, exactly, for debugging. */
export function dumpValue(value: Value): string {
  if (value === UNDEFINED) return "undefined";
  if (value instanceof FloatValue) return String(value.value);
  return value instanceof Aggregate ? `aggregate of ${value.cells.length} cells` : formula(value as Term);
}
