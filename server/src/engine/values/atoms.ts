import type { ScalarType } from "../../frontend/types";
import type { Instruction, Local, Terminator } from "../../ir/ir";
import { type Int, type IntKind, intKind } from "../../support/int";
import type { MemoryObject } from "../memory/objects";
import type { Origin } from "../memory/origin";
import type { Sym, Term } from "../solver/terms";
import { forEachAtom, isTerm, POINTER, type Value } from "./value";

/** What an atom stands for. */
export type Meaning =
  | { readonly kind: "address"; readonly object: () => MemoryObject }
  | { readonly kind: "parameter"; readonly local: Local }
  /** What memory held, at `bit`, before the path wrote to it. */
  | { readonly kind: "content"; readonly origin: Origin; readonly bit: number }
  /** What an instruction gave that the engine cannot compute. */
  | { readonly kind: "result"; readonly instruction: Instruction | Terminator }
  /** The same function of the same operands each time: floating arithmetic, a pure call. */
  | { readonly kind: "derived"; readonly operation: string; readonly operands: readonly Value[] }
  | { readonly kind: "length"; readonly object: MemoryObject };

export function meaningOf(atom: Sym): Meaning {
  return atom.meaning as Meaning;
}

/** Visits the atoms of a value, and those that they were derived from. */
export function forEachSourceAtom(value: Value, visit: (atom: Sym) => void): void {
  if (!isTerm(value)) return;
  forEachAtom(value, (atom) => {
    visit(atom);
    const meaning = meaningOf(atom);
    if (meaning.kind === "derived") for (const operand of meaning.operands) forEachSourceAtom(operand, visit);
  });
}

/** How the bits of a scalar are read. */
export interface Shape {
  readonly kind: IntKind;
  readonly isFloat: boolean;
  /** The flags and bounds of an unknown value of this shape. */
  readonly flags: number;
  readonly min: Int;
  readonly max: Int;
}

const shapes: Shape[] = [];

function shape(kind: IntKind, variant: 0 | 1 | 2 | 3): Shape {
  return (shapes[kind.id * 4 + variant] ??= {
    kind,
    isFloat: variant === 2,
    flags: variant === 1 ? POINTER : 0,
    min: kind.min,
    max: variant === 3 ? 1 : kind.max,
  });
}

export function intShape(kind: IntKind): Shape {
  return shape(kind, 0);
}

export function pointerShape(kind: IntKind): Shape {
  return shape(kind, 1);
}

export function shapeOf(type: ScalarType): Shape {
  if (type.kind === "int") return shape(type.int, type.rank === "bool" ? 3 : 0);
  return type.kind === "pointer" ? shape(type.int, 1) : shape(intKind(type.size * 8, false), 2);
}

/**
 * A stretch of execution in which each instruction runs at most once: one call, or one round of a loop. What is
 * created in a scope is remembered there, so that two paths through it name their unknowns alike, and can be merged.
 */
export class Scope {
  /** For a round of a loop: how many paths have been let into it as samples. */
  samples = 0;
  private children: Map<unknown, Scope> | undefined = undefined;
  private made: Map<number, { readonly traits: Term | string; readonly thing: unknown }[]> | undefined = undefined;

  child(key: unknown): Scope {
    this.children ??= new Map();
    let child = this.children.get(key);
    if (!child) this.children.set(key, (child = new Scope()));
    return child;
  }

  /** The thing that was made under `key` with the same `traits`, or else a new one. The traits fix its type. */
  intern<T>(key: number, traits: Term | string, make: () => T): T {
    this.made ??= new Map();
    let variants = this.made.get(key);
    if (!variants) this.made.set(key, (variants = []));
    for (const variant of variants) if (variant.traits === traits) return variant.thing as T;
    const thing = make();
    variants.push({ traits, thing });
    return thing;
  }
}
