/** Turns the state at the head of a loop into one that holds at the head of any later round. */
import { sizeOf } from "../../frontend/types";
import type { Call } from "../../ir/ir";
import type { Loop } from "../../ir/loops";
import { constantOf, isRegister } from "../../ir/operand";
import { type Int, intKind, subtract } from "../../support/int";
import { resolved } from "../execution/callees";
import { contentsOf, forgetRange } from "../memory/access";
import { type Cell, FAR } from "../memory/cells";
import { type Contents, isImmutable } from "../memory/contents";
import { escapeValue } from "../memory/escape";
import type { MemoryObject, Objects } from "../memory/objects";
import type { Sym, Term } from "../solver/terms";
import type { Frame } from "../state/frame";
import type { LoopVisit } from "../state/loop-visit";
import type { State } from "../state/state";
import { intShape, shapeOf } from "../values/atoms";
import { flagsOf, INHERITED, isTerm, ROUNDS, SWEEP, type Value } from "../values/value";
import { type Aim, type Counter, factsOf } from "./loop-facts";

/** No loop is taken to run longer, which keeps sums of a counter and a size from wrapping. */
const MAX_ROUNDS = 2 ** 40;

/** `remaining` is the number of rounds that are left, to within one, if the loop's own test says so. */
export function widen(state: State, visit: LoopVisit, remaining: number | undefined): void {
  const { loop } = visit;
  const registers = state.registers.slice();
  state.made = 0;
  widenMemory(state, visit);
  widenVariables(state, loop, remaining);
  if (!state.isAlive) return;
  state.record(undefined, undefined, { kind: "widen", loop });
  if (remaining !== undefined) return;
  state.record(undefined, undefined, { kind: "weak", rounds: "many", loop, registers });
  if (!state.caller) state.isWeak = true;
}

function widenVariables(state: State, loop: Loop, remaining: number | undefined): void {
  const { code, fn } = state.frame;
  const { counters } = factsOf(code, loop);
  let rounds: Sym | undefined;
  for (const register of code.flow.liveIn[loop.header]!) {
    if (!loop.writtenRegisters.has(register)) continue;
    const { type } = fn.registerLocals[register]!;
    const old = state.registers[register]!;
    const counter = counters.get(register);
    let value: Value | undefined;
    if (counter && isTerm(old)) {
      const count = counter.isSteady ? (rounds ??= roundCount(state, loop, remaining)) : someCount(state, counter, old);
      value = advanced(state, old, counter, count);
    }
    if (value === undefined) {
      escapeValue(state, old);
      value = state.freshValue(type, flagsOf(old) & INHERITED);
    }
    state.registers[register] = value;
  }
}

/** How many steps a counter can take before it would wrap. */
function room(state: State, { type, step }: Counter, from: Term): number {
  if (type.kind !== "int") return MAX_ROUNDS;
  const { constraints } = state;
  const distance: Int =
    step > 0 ? subtract(type.int.max, constraints.min(from)) : subtract(constraints.max(from), type.int.min);
  return Math.min(MAX_ROUNDS, Math.floor(Number(distance) / Math.abs(step)));
}

function countAtom(state: State, counter: Counter | undefined, most: number, flags: number): Sym {
  const kind = counter?.type.kind === "int" ? counter.type.int : intKind(state.run.pointerKind.bits, true);
  return state.fresh(intShape(kind), flags, 0, Math.min(most, Number(kind.max)));
}

function someCount(state: State, counter: Counter, from: Term): Sym {
  return countAtom(state, counter, room(state, counter, from), 0);
}

/** The number of rounds that are passed over, which all steady counters share, so that they stay in step. */
function roundCount(state: State, loop: Loop, remaining: number | undefined): Sym {
  let leader: Counter | undefined;
  let most = MAX_ROUNDS;
  for (const [register, counter] of factsOf(state.frame.code, loop).counters) {
    const value = state.registers[register]!;
    if (!counter.isSteady || !counter.isTested || !isTerm(value)) continue;
    leader ??= counter;
    most = Math.min(most, room(state, counter, value));
  }
  const count = countAtom(
    state,
    leader,
    most,
    remaining !== undefined ? SWEEP : leader && takesEveryValue(leader) ? ROUNDS : 0,
  );
  // A test that comes after the round, or one with `!=`, would not bound the count by itself.
  const testsFirst = factsOf(state.frame.code, loop).conditionBlocks.size > 0;
  if (remaining !== undefined && (!testsFirst || leavesOnEquality(state.frame, loop))) {
    state.assumeRange(count, 0, Math.max(0, testsFirst ? remaining - 1 : remaining));
  }
  return count;
}

/** With a longer step, whether the last round lands on the bound depends on what the bound is. */
function takesEveryValue({ type, step }: Counter): boolean {
  return Math.abs(step) === (type.kind === "pointer" ? sizeOf(type.pointee) : 1);
}

function leavesOnEquality({ code, fn }: Frame, loop: Loop): boolean {
  return [...factsOf(code, loop).conditionBlocks].some((block) => {
    const { terminator } = fn.blocks[block]!;
    const test = terminator.op === "branch" ? code.definitions[terminator.condition] : undefined;
    return test?.op === "compare" && test.operator === "ne";
  });
}

function advanced(state: State, from: Term, { type, step }: Counter, count: Sym): Term | undefined {
  const { terms } = state.run;
  const { kind } = shapeOf(type);
  const distance = terms.arithmetic("mul", terms.cast(count, kind), terms.cast(Math.abs(step), kind), kind);
  const value = distance === undefined ? undefined : terms.arithmetic(step > 0 ? "add" : "sub", from, distance, kind);
  if (value === undefined || type.kind !== "int" || typeof from !== "object") return value;
  // A counter that starts at an unknown value does not wrap past it either.
  const isMonotone = terms.compare(step > 0 ? "ge" : "le", value, from, kind, state.run.intKind);
  const narrowed = state.constraints.assume(isMonotone, true);
  if (narrowed) state.adopt(narrowed, isMonotone, 0, 0, false);
  return value;
}

type Stretch = readonly [object: MemoryObject, startBit: number, endBit: number];

/** The memory that an aim covers, given the registers of its frame. */
export function stretchOf(objects: Objects, frame: Frame, registers: readonly Value[], aim: Aim): Stretch | undefined {
  const { root, size } = aim;
  const pointer =
    typeof root === "object"
      ? frame.objectOf(root).address
      : isRegister(root)
        ? registers[root]
        : objects.constant(constantOf(frame.fn, root)!);
  if (pointer === undefined || !isTerm(pointer) || pointer === 0) return undefined;
  const { object, index, offset } = objects.locate(pointer);
  if (size === "whole" || index) return [object, -FAR, FAR];
  const start = (offset + aim.offset) * 8;
  return [object, Math.max(start, -FAR), size === undefined ? FAR : Math.min(start + size * 8, FAR)];
}

function mayWrite(state: State, { callee }: Call): boolean {
  const constant = constantOf(state.frame.fn, callee);
  const summary = constant?.kind === "function" ? resolved(state.run.program, constant.callee).summary : undefined;
  return !summary || summary.effects.purity === "none";
}

/** Forgets what the loop's code may write, and what its calls were seen to change. */
function widenMemory(state: State, { loop, startMemory, roundMemory }: LoopVisit): void {
  if (!loop.mayWriteMemory) return;
  const { aims, hasCalls } = factsOf(state.frame.code, loop);
  const stretches: Stretch[] = [];
  const aimed = new Set<MemoryObject>();
  for (const aim of aims) {
    const stretch = stretchOf(state.run.objects, state.frame, state.registers, aim);
    if (!stretch || isImmutable(stretch[0]) || (aim.call && !mayWrite(state, aim.call))) continue;
    aimed.add(stretch[0]);
    stretches.push(stretch);
  }
  state.memory.forEach((now, id) => {
    if (now === startMemory.get(id) || (aimed.has(now.object) && !hasCalls)) return;
    const before = roundMemory.get(id);
    const last = changedStretch(before, now);
    if (!last) return;
    const first = before && changedStretch(startMemory.get(id), before);
    const isMoving = first !== undefined && (first[0] !== last[0] || first[1] !== last[1]);
    stretches.push([now.object, ...(isMoving ? ([-FAR, FAR] as const) : last)]);
  });
  for (const [object, start, end] of stretches) {
    const old = contentsOf(state, object);
    if (start < end && old.lifetime !== "ended") forgetRange(state, old, start, end, 0);
  }
}

/** From the first to the last bit that was written between two states of an object. */
function changedStretch(before: Contents | undefined, after: Contents): [number, number] | undefined {
  const earlier = (before ?? after.object.initial)?.cells;
  if (!earlier) return [-FAR, FAR];
  const isKept = (cell: Cell): boolean =>
    earlier.some(
      (old) => old.source === cell.source && old.base === cell.base && old.start <= cell.start && old.end >= cell.end,
    );
  const first = after.cells.find((cell) => !isKept(cell));
  return first && [first.start, after.cells.findLast((cell) => !isKept(cell))!.end];
}
