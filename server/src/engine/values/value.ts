import type { CType } from "../../frontend/types";
import type { Operand, Site } from "../../ir/ir";
import type { Cell } from "../memory/cells";
import { Sym, type Term } from "../solver/terms";

/** What storage holds before anything is written to it. */
export const UNDEFINED: { readonly undefined: true } = Object.freeze({ undefined: true });
export type Undefined = typeof UNDEFINED;

/** A floating value that is known. One that is not is an atom that stands for its bits. */
export class FloatValue {
  constructor(readonly value: number) {}
}

/** A struct, union, array, complex number or vector held as a value. Its cells cover its bits from 0. */
export class Aggregate {
  constructor(readonly cells: readonly Cell[]) {}
}

export type Value = Term | FloatValue | Aggregate | Undefined;

/** An operand as a checker sees it: its value on this path, and where it came from. */
export interface Expression {
  readonly value: Value;
  readonly type: CType;
  readonly site: Site;
  readonly operand: Operand;
}

// The flags of atoms. A term has the flags of all its atoms.

/** The atom is an address, so that it is the base of a sum that holds it. */
export const POINTER = 1;
/** The atom names something that must be released, so that losing or passing it on is an event. */
export const HANDLE = 2;
/** An outsider chooses the value. What a tainted pointer points to is tainted too. */
export const TAINTED = 4;
/** Chance chooses the value. */
export const RANDOM = 8;
/** The atom counts the rounds of a loop whose count is known, so that it takes every value in its range. */
export const SWEEP = 16;
/** The result of a library function that is documented to fail at times. Assuming that it did is no guess. */
export const FALLIBLE = 32;
/** The atom counts the rounds of a loop that only its own test ends, though the bound of that test is not known. */
export const ROUNDS = 64;
/** The flags that pass to whatever is computed from a value in a way that is not modelled. */
export const INHERITED = TAINTED | RANDOM;

export function isTerm(value: Value): value is Term {
  return typeof value !== "object" || value instanceof Sym;
}

export function flagsOf(value: Value): number {
  if (value instanceof Sym) return value.flags;
  return value instanceof Aggregate ? value.cells.reduce((flags, cell) => flags | cell.flags, 0) : 0;
}

export function forEachAtom(term: Term, visit: (atom: Sym) => void): void {
  if (typeof term !== "object") return;
  if (term.op === "atom") return visit(term);
  forEachAtom(term.left, visit);
  forEachAtom(term.right, visit);
}

export function isComparison(term: Sym): boolean {
  const { op } = term;
  return op === "eq" || op === "ne" || op === "lt" || op === "le" || op === "gt" || op === "ge";
}

/** A 32-bit hash that tells values apart within one analysis. */
export function hashOf(value: Value): number {
  if (typeof value === "number") return mix(value | 0, (value / 0x100000000) | 0);
  if (value instanceof Sym) return mix(value.id, 0x51ed270b);
  if (typeof value === "bigint") return mix(Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n)));
  if (value instanceof FloatValue) return hashText(String(value.value));
  if (value instanceof Aggregate) return value.cells.reduce((hash, cell) => mix(hash, cell.hash()), 7);
  return 0x2545f491;
}

export function mix(a: number, b: number): number {
  const h = Math.imul(a ^ 0x9e3779b9, 0x85ebca6b) ^ Math.imul(b + 0x7f4a7c15, 0xc2b2ae35);
  return Math.imul(h ^ (h >>> 15), 0x27d4eb2f) ^ (h >>> 13);
}

export function hashText(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return mix(hash, text.length);
}
