/** Whether an access stays within its object. */
import { add, type CompareOp, fromBig, type Int, intKind as kindOfWidth, multiply, subtract } from "../../support/int";
import type { Overrun } from "../path";
import type { Run } from "../run";
import { collectAtoms, isComparison, NEGATED } from "../solver/operators";
import type { Sym, Term } from "../solver/terms";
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

/**
 * Whether the code, or a library's contract, limits a value just one step too late to keep `value > bound` false: `i` is
 * held to at most 16, and only 16 is wrong.
 */
export function isOffByOne({ constraints, assumed, frame }: State, condition: Term): boolean {
  if (typeof condition !== "object" || typeof condition.right === "object") return false;
  const { op, left, right } = condition;
  if (typeof left !== "object" || (op !== "gt" && op !== "ge")) return false;
  const limit = constraints.max(left);
  if (limit !== (op === "gt" ? add(right, 1) : right) || constraints.min(left) === limit) return false;
  const [atom, ...others] = collectAtoms(left);
  if (others.length > 0 || atom!.flags & SWEEP) return false;
  let limiting: Assumed | undefined;
  for (let at = assumed; at && at.constraints.max(left) === limit; at = at.previous) limiting = at;
  const isInherent =
    !limiting || (!limiting.previous && !collectAtoms(limiting.term).includes(atom!)) || left.max === limit;
  const decision = limiting?.decision;
  if (isInherent || !decision) return (atom!.flags & FALLIBLE) !== 0 && meaningOf(atom!).kind === "result";
  const { term } = limiting!;
  const isOrder = isComparison(term.op) && term.op !== "eq" && term.op !== "ne" && typeof term.right !== "object";
  const { instruction } = decision;
  const isOwn =
    decision.frame.encloses(frame) &&
    instruction.op === "branch" &&
    (instruction.form !== "loop" || (atom!.flags & ROUNDS) !== 0);
  return isOrder && isOwn && collectAtoms(term).includes(atom!);
}
