/** Symbolic integers. Pointers are integers too: an address is an atom, and `p + 4` is a sum. */
import type { ArithmeticOp, CompareOp, Int, IntKind } from "../../support/int";

export type Term = Int | Sym;

/** Terms are interned by their `TermTable`, so `===` compares them. All of them are objects of this one class. */
export class Sym {
  /** The engine's memo of where this term points. */
  pointee: unknown = undefined;
  /** A scratch mark for traversals. */
  mark = 0;
  /** The solver's memo: the term's values under the facts `domainFor`, or for an atom with no facts at all. */
  domain: unknown = undefined;
  domainFor: unknown = undefined;

  constructor(
    /** Counts up from 1 in its table. An operand's id is lower than that of the term that uses it. */
    readonly id: number,
    /** A comparison is 0 or 1, and its operands have `operandKind`. A cast converts `left`, wrapping. */
    readonly op: "atom" | "cast" | ArithmeticOp | CompareOp,
    readonly kind: IntKind,
    readonly operandKind: IntKind,
    /** 0 where there is no such operand. */
    readonly left: Term,
    readonly right: Term,
    /** The union of the flags of its atoms. The engine gives them their meaning. */
    readonly flags: number,
    /** The number of nodes, counted as a tree. */
    readonly size: number,
    /** For an atom: what it stands for. The solver never looks at it. */
    readonly meaning: unknown,
    /** Bounds that hold on every path: given for an atom, and derived for the rest. */
    readonly min: Int,
    readonly max: Int,
  ) {}
}

/** Builds terms, folding constants and simplifying. There is one table for each analyzed function. */
export interface TermTable {
  /** A new unknown; each call makes another. */
  atom(kind: IntKind, meaning: unknown, flags: number, min?: Int, max?: Int): Sym;
  /**
   * Both operands have `kind`, but for a shift's count, which may have any. Results wrap. The normal form of a sum
   * has its constant outermost and on the right: `(a + b) + 4`; `a - 4` is `a + (-4)`, wrapped into `kind`.
   * Undefined if constants make it undefined (`x / 0`, `x << 99`), or if the term would be too large to be of use.
   */
  arithmetic(op: ArithmeticOp, left: Term, right: Term, kind: IntKind): Term | undefined;
  compare(op: CompareOp, left: Term, right: Term, operandKind: IntKind, resultKind: IntKind): Term;
  cast(value: Term, to: IntKind): Term;
}

/** What a path has assumed. Immutable. It never judges a feasible path impossible. */
export interface Constraints {
  /** Adds that `condition` is non-zero, or zero. Undefined if that is impossible; `this` if it was known. */
  assume(condition: Term, truth: boolean): Constraints | undefined;
  /** Adds that `value` is, or is not, within `low..high`, both included. */
  assumeRange(value: Term, low: Int, high: Int, inside: boolean): Constraints | undefined;
  /** Whether `condition` is known to be non-zero, known to be zero, or neither. It allocates little. */
  truth(condition: Term): boolean | undefined;
  /** The only value that the term can have, if there is just one. */
  constant(value: Term): Int | undefined;
  min(value: Term): Int;
  max(value: Term): Int;
  /** The bounds that follow from the ranges of the term's atoms. Much faster than `min` and `max`, and less sharp. */
  roughly(value: Sym): { readonly min: Int; readonly max: Int; readonly constant: Int | undefined };
  /** Whether something was assumed that could only be approximated, so that the path may be impossible after all. */
  readonly approximate: boolean;
  /**
   * A 32-bit hash of what is known about live atoms, whatever the order in which it was learnt. Facts that only dead
   * atoms could observe do not count, so that paths that differ in nothing live get the same hash.
   */
  liveHash(isLive: (atom: Sym) => boolean): number;
  /** One line for each fact, for debugging. */
  describe(nameOf: (atom: Sym) => string): string[];
}

/** One thing that a path assumed: `term` is within `low..high`, or outside it. */
export interface Assumption {
  readonly term: Sym;
  readonly low: Int;
  readonly high: Int;
  readonly inside: boolean;
}
