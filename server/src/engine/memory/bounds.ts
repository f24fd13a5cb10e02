/** Whether an access stays within its object. */
import { add, type CompareOp, fromBig, type Int, intKind as kindOfWidth, multiply, subtract } from "../../support/int";
import type { Overrun } from "../path";
import type { Run } from "../run";
import { collectAtoms, isComparison, NEGATED } from "../solver/operators";
import type { Constraints, Sym, Term } from "../solver/terms";
import type { State } from "../state/state";
import type { Assumed } from "../trace";
import { meaningOf } from "../values/atoms";
import { type Linear, linearForm, linearRange } from "../values/linear";
import { FALLIBLE, ROUNDS, SWEEP } from "../values/value";
import { contentsOf } from "./access";
import type { Location } from "./objects";

const constant = (value: Int): Linear => ({ core: undefined, scale: 0, constant: value });

function floorDivide(a: Int, b: Int): bigint {
  const quotient = BigInt(a) / BigInt(b);
  return BigInt(a) % BigInt(b) < 0n ? quotient - 1n : quotient;
}

/** The condition `left > right`, over the mathematical integers; undefined if it has no simple form. */
function exceeds(state: State, left: Linear, right: Linear): Term | undefined {
  const { terms, intKind } = state.run;
  const [leftLow, leftHigh] = linearRange(left, state.constraints);
  const [rightLow, rightHigh] = linearRange(right, state.constraints);
  if (leftHigh <= rightLow) return 0;
  const gap = subtract(right.constant, left.constant);
  if (!left.core || !right.core || left.core === right.core) {
    const core = left.core ?? right.core;
    const scale = subtract(left.scale, right.scale);
    if (!core || scale === 0) return gap < 0 ? 1 : 0;
    // scale * core > gap
    const op: CompareOp = scale > 0 ? "gt" : "lt";
    const bound = scale > 0 ? floorDivide(gap, scale) : -floorDivide(gap, multiply(scale, -1));
    if (bound < core.kind.min) return op === "gt" ? 1 : 0;
    if (bound > core.kind.max) return op === "gt" ? 0 : 1;
    return terms.compare(op, core, terms.cast(bound, core.kind), core.kind, intKind);
  }
  if (leftLow > rightHigh) return 1;
  if (left.scale <= 0 || right.scale <= 0) return undefined;
  const { kind } = left.core;
  const isAligned = left.scale === right.scale;
  const slack = isAligned ? floorDivide(gap, left.scale) : BigInt(gap);
  if (isAligned && kind === right.core.kind && (slack === 0n || slack === -1n)) {
    return terms.compare(slack === 0n ? "gt" : "ge", left.core, right.core, kind, intKind);
  }
  // The sides are computed in a kind in which they cannot wrap.
  const wide = kindOfWidth(Math.max(kind.bits, right.core.kind.bits, 32) * 2, true);
  const side = ({ core, scale }: Linear, addend: Int): Term | undefined => {
    const product = terms.arithmetic("mul", terms.cast(core!, wide), isAligned ? 1 : scale, wide);
    return product === undefined ? undefined : terms.arithmetic("add", product, addend, wide);
  };
  const [a, b] = [side(left, 0), side(right, fromBig(slack))];
  return a === undefined || b === undefined ? undefined : terms.compare("gt", a, b, wide, intKind);
}

function sum(a: Linear, b: Linear): Linear | undefined {
  if (a.core && b.core && a.core !== b.core) return undefined;
  return { core: a.core ?? b.core, scale: add(a.scale, b.scale), constant: add(a.constant, b.constant) };
}

/** A difference of two unknowns, as in `end - used - left`, may be negative although addresses are unsigned. */
function offsetForm({ run }: State, index: Sym): Linear {
  const form = linearForm(index);
  const { core } = form;
  if (!core || core.kind !== run.pointerKind || core.op !== "sub") return form;
  return { ...form, core: run.terms.cast(core, kindOfWidth(core.kind.bits, true)) as Sym };
}

/** How `size` bytes at `at` may overrun their object. */
export function overrunOf(state: State, at: Location, size: Term): Overrun {
  const { kind } = at.object.storage;
  // A pointer of unknown value may point into the middle of something.
  if (kind === "absolute" || kind === "function" || kind === "label") return { before: 0, after: 0 };
  const extent = kind === "unknown" ? state.memory.get(at.object.id)?.extent : contentsOf(state, at.object).extent;
  if (kind === "unknown" && extent === undefined) return { before: 0, after: 0 };
  if (!at.index && typeof size === "number" && typeof extent === "number") {
    return { before: at.offset < 0 ? 1 : 0, after: at.offset + size > extent ? 1 : 0 };
  }
  if (!Number.isSafeInteger(at.offset)) return { before: at.offset < 0 ? 1 : 0, after: at.offset < 0 ? 0 : 1 };
  // A request for a negative size is one for most of the address space, and does not succeed.
  const isOpen = kind === "heap" && extent !== undefined && state.constraints.constant(extent) === undefined;
  const isEmpty = isOpen ? exceeds(state, constant(1), linearForm(extent)) : undefined;
  if (isEmpty !== undefined && state.constraints.truth(isEmpty)) return { before: 0, after: 0 };
  const start = sum(at.index ? offsetForm(state, at.index) : constant(0), constant(at.offset))!;
  const end = sum(start, linearForm(size));
  return {
    before: exceeds(state, constant(0), start) ?? 0,
    after: (end && extent !== undefined ? exceeds(state, end, linearForm(extent)) : undefined) ?? 0,
  };
}

/** Whether a condition is about nothing but a counter that takes every value in its range, which a test has bounded. */
export function isSwept(state: State, condition: Term): boolean {
  const check = (term: Term): boolean => {
    if (typeof term !== "object") return true;
    if (term.op !== "atom") return check(term.left) && check(term.right);
    return (term.flags & SWEEP) !== 0 && state.constraints.max(term) < term.max;
  };
  return typeof condition === "object" && check(condition);
}

/**
 * Whether a condition holds in the last round of a loop whatever its bound is, because it relates the counter to the very
 * unknowns that the loop's test does: `a[i]` in a block of `n`, while `i <= n`.
 */
export function isLastRound({ terms, intKind }: Run, assumed: Assumed | undefined, condition: Term): boolean {
  if (typeof condition !== "object" || !(condition.flags & ROUNDS)) return false;
  const atoms = collectAtoms(condition);
  for (let at = assumed; at && atoms.length > 1; at = at.previous) {
    const test = at.decision?.instruction;
    const { op, left, right, operandKind: kind, flags } = at.term;
    if (test?.op !== "branch" || test.form !== "loop" || !(flags & ROUNDS) || !isComparison(op)) continue;
    const tested = collectAtoms(at.term);
    if (tested.length !== atoms.length || !atoms.every((atom) => tested.includes(atom))) continue;
    const held = at.inside ? NEGATED[op] : op;
    if (held === "eq" || held === "ne") continue;
    const last = terms.arithmetic(held === "gt" ? "add" : "sub", right, held === "lt" || held === "gt" ? 1 : 0, kind);
    const atEnd =
      last === undefined
        ? undefined
        : assumed!.constraints.assume(terms.compare("eq", left, last, kind, intKind), true);
    if (atEnd && !atEnd.assume(condition, false)) return true;
  }
  return false;
}

/** No counter is stepped further than this at once. */
const MAX_STEP = 65536;

/** The greatest value, leaving out those at which a step would overflow: `++i <= 16` holds `i` to 15. */
function greatest(constraints: Constraints, value: Sym): Int {
  const { kind } = value;
  const max = constraints.max(value);
  if (!kind.signed || kind.bits < 32 || max !== kind.max) return max;
  const below = subtract(kind.max, MAX_STEP);
  const rest = constraints.assumeRange(value, kind.min, below, true)?.max(value);
  return rest === undefined || rest === below ? max : rest;
}

/** Whether an assumption is a test of order by the function that is running, or by one of its callers. */
function isOwnLimit({ frame }: State, { term, decision }: Assumed, isCounter: boolean): boolean {
  if (!decision || !isComparison(term.op) || term.op === "eq" || term.op === "ne") return false;
  const { instruction } = decision;
  return decision.frame.encloses(frame) && instruction.op === "branch" && (instruction.form !== "loop" || isCounter);
}

/** Whether a library function gave the atom, and can reach its greatest value, having been asked for that much. */
function isCountUpTo({ trace }: State, atom: Sym): boolean {
  if (meaningOf(atom).kind !== "result") return false;
  if (atom.flags & FALLIBLE) return true;
  for (let event = trace; event; event = event.previous) {
    if (event.value === atom && event.detail?.kind === "call")
      return event.detail.modelled && event.detail.args.includes(atom.max);
  }
  return false;
}

/** Whether the code, or a library's contract, holds a value to at most `limit`, and lets it be less. */
export function isHeldTo(state: State, value: Sym, limit: Int): boolean {
  const { constraints, assumed } = state;
  if (greatest(constraints, value) !== limit || constraints.min(value) === limit) return false;
  const [atom, ...others] = collectAtoms(value);
  const isLength = (part: Sym) => meaningOf(part).kind === "length";
  if ((others.length > 0 && ![atom!, ...others].every(isLength)) || atom!.flags & SWEEP) return false;
  let limiting: Assumed | undefined;
  for (let at = assumed; at && greatest(at.constraints, value) === limit; at = at.previous) limiting = at;
  if (!limiting?.decision || !collectAtoms(limiting.term).includes(atom!) || value.max === limit)
    return isCountUpTo(state, atom!);
  return typeof limiting.term.right !== "object" && isOwnLimit(state, limiting, (atom!.flags & ROUNDS) !== 0);
}

/**
 * Whether a value is limited just one step too late to keep `value > bound` false: `i` is held to at most 16, and only
 * 16 is wrong.
 */
export function isOffByOne(state: State, condition: Term): boolean {
  if (typeof condition !== "object" || typeof condition.right === "object") return false;
  const { op, left, right } = condition;
  if (typeof left !== "object" || (op !== "gt" && op !== "ge")) return false;
  return isHeldTo(state, left, op === "gt" ? add(right, 1) : right);
}

/** The `k` for which an assumption says `value <= bound + k`. */
function slackIn({ term, inside }: Assumed, value: Sym, bound: Sym): number | undefined {
  if (!isComparison(term.op)) return undefined;
  const [left, right] = [linearForm(term.left), linearForm(term.right)];
  if (left.scale !== 1 || right.scale !== 1) return undefined;
  const op = inside ? NEGATED[term.op] : term.op;
  const gap = Number(subtract(right.constant, left.constant));
  if (left.core === value && right.core === bound) return op === "le" ? gap : op === "lt" ? gap - 1 : undefined;
  if (left.core === bound && right.core === value) return op === "ge" ? -gap : op === "gt" ? -gap - 1 : undefined;
  return undefined;
}

/**
 * By how much a test of the code, or a library's contract, lets one unknown exceed another: 0 after `if (i <= n)` or
 * `i = read(fd, buf, n)`. Undefined if neither does, or if the code compares the first with some further unknown.
 */
export function slackOf(state: State, value: Sym, bound: Sym): number | undefined {
  if ((value.flags | bound.flags) & (SWEEP | ROUNDS)) return undefined;
  const ofValue = collectAtoms(value);
  let least: number | undefined;
  for (let at = state.assumed; at; at = at.previous) {
    const atoms = collectAtoms(at.term);
    if (!atoms.some((atom) => ofValue.includes(atom)) || atoms.every((atom) => ofValue.includes(atom))) continue;
    const isLimit = at.decision ? isOwnLimit(state, at, false) : isModelling(state, at, value);
    if (!isLimit && !at.decision) continue;
    const slack = isLimit ? slackIn(at, value, bound) : undefined;
    if (slack === undefined) return undefined;
    least = Math.min(least ?? Infinity, slack);
  }
  return least;
}

/** Whether the assumption is a model's word on its own result: nothing before it speaks of that. */
function isModelling(state: State, { previous }: Assumed, result: Sym): boolean {
  for (let at = previous; at; at = at.previous) if (collectAtoms(at.term).includes(result)) return false;
  for (let event = state.trace; event; event = event.previous)
    if (event.value === result && event.detail?.kind === "call") return event.detail.modelled;
  return false;
}

/** Whether nothing that the path has assumed limits the atom from above, or relates it to unknowns outside `own`. */
export function isUnlimited({ constraints, assumed }: State, atom: Sym, own: Term): boolean {
  if (constraints.max(atom) !== atom.max) return false;
  const parts = typeof own === "object" ? collectAtoms(own) : [];
  for (let at = assumed; at; at = at.previous) {
    const tested = at.decision ? collectAtoms(at.term) : [];
    if (tested.includes(atom) && tested.some((other) => !parts.includes(other))) return false;
  }
  return true;
}
