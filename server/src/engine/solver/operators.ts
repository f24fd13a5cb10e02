/** What the solver's parts all need to know about terms and their operators. */
import type { CompareOp } from "../../support/int";
import type { Sym, Term } from "./terms";

export const isSym = (term: Term): term is Sym => typeof term === "object";

export function isComparison(op: Sym["op"]): op is CompareOp {
  return op === "eq" || op === "ne" || op === "lt" || op === "le" || op === "gt" || op === "ge";
}

/** `!(a op b)` is `a NEGATED[op] b`. */
export const NEGATED = { eq: "ne", ne: "eq", lt: "ge", le: "gt", gt: "le", ge: "lt" } as const;
/** `a op b` is `b MIRRORED[op] a`. */
export const MIRRORED = { eq: "eq", ne: "ne", lt: "gt", le: "ge", gt: "lt", ge: "le" } as const;

/** Comparisons of comparisons can double in size at each step, and the table never refuses one. */
const MAX_TRACTABLE_SIZE = 256;

/** Whether the term is small enough to be walked as a tree. Nothing is learnt about one that is not. */
export const isTractable = (term: Sym): boolean => term.size <= MAX_TRACTABLE_SIZE;

/** Adds the atoms of `term` that `atoms` lacks, and returns it. */
export function collectAtoms(term: Term, atoms: Sym[] = []): Sym[] {
  if (!isSym(term)) return atoms;
  if (term.op !== "atom") return collectAtoms(term.right, collectAtoms(term.left, atoms));
  if (!atoms.includes(term)) atoms.push(term);
  return atoms;
}

/** Whether the term is one atom under casts and operations with constants. */
export function isUnary(term: Sym): boolean {
  return term.op === "atom" || (!isSym(term.right) && isUnary(term.left as Sym));
}
