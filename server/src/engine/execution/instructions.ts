/** What each instruction but a call does to a path. */
import { ATOMIC, type CType, sizeOf, VOLATILE } from "../../frontend/types";
import {
  type Arithmetic,
  type Cast,
  type Compare,
  type Declare,
  type EndScope,
  type Fill,
  type Load,
  type Local,
  type Move,
  NO_REGISTER,
  type Offset,
  type Opaque,
  type Store,
} from "../../ir/ir";
import { contentsOf, load, locate, store, writeCells } from "../memory/access";
import { FAR, rangeCell, ZEROS } from "../memory/cells";
import { uniform } from "../memory/contents";
import { escapeAtom, escapeValue, forEachHeld } from "../memory/escape";
import { invalidate } from "../memory/invalidation";
import type { Location } from "../memory/objects";
import { Text } from "../memory/static-data";
import type { State } from "../state/state";
import { linearForm } from "../values/linear";
import { flagsOf, HANDLE, INHERITED, isTerm, POINTER, UNDEFINED, type Value } from "../values/value";
import { relateDistance } from "./distances";
import { watchingLosses } from "./losses";
import { notify } from "./notify";
import { arithmetic, compare, computeTerm, convert, unknownResult } from "./operators";

const MAX_SPLIT_INDEX = 2 ** 20;

export function produce(state: State, target: number, value: Value, location?: Location): void {
  state.setRegister(target, value);
  state.record(value, location);
}

export function executeDeclare(state: State, { local, size }: Declare): void {
  if (local.register !== NO_REGISTER) return produce(state, local.register, UNDEFINED);
  const object = state.frame.objectOf(local);
  const extent = size === undefined ? object.declaredSize : state.value(size);
  state.write(uniform(object, UNDEFINED, extent !== undefined && isTerm(extent) ? extent : undefined, "private"));
  state.record(UNDEFINED, { object, index: undefined, offset: 0 });
}

function endLocals(state: State, locals: readonly Local[]): void {
  for (const local of locals) {
    if (local.register !== NO_REGISTER) state.registers[local.register] = UNDEFINED;
    else state.write(uniform(state.frame.objectOf(local), UNDEFINED, sizeOf(local.type), "ended"));
  }
}

export function executeEndScope(state: State, { locals }: EndScope): void {
  state.record();
  if (state.tables.owing === 0) endLocals(state, locals);
  else watchingLosses(state, "scope", undefined, () => endLocals(state, locals));
}

export function executeMove(state: State, instruction: Move): void {
  const { target, type, write, valueSite } = instruction;
  const hooks = state.run.engine.hooks.assign;
  if (write !== "internal" && hooks.length > 0) {
    const assigned = state.expression(instruction.value, type, valueSite);
    if (!notify(state, hooks, { instruction, assigned, location: undefined })) return;
  }
  const value = state.value(instruction.value);
  const isVariable = target < state.frame.fn.registerLocals.length;
  if (isVariable && state.tables.owing > 0 && flagsOf(state.value(target)) & (HANDLE | POINTER)) {
    watchingLosses(state, "overwrite", undefined, () => produce(state, target, value));
  } else {
    produce(state, target, value);
  }
}

function isMemberArray({ frame }: State, { base, form }: Offset): boolean {
  const definition = frame.code.definitions[base];
  return form === "subscript" && definition?.op === "offset" && definition.field?.type.kind === "array";
}

export function executeOffset(state: State, instruction: Offset): void {
  const { run } = state;
  const { target, type, index, indexType, scale, offset } = instruction;
  if (run.engine.hooks.offset.length > 0) {
    const base = state.expression(instruction.base, type, instruction.baseSite);
    const subscript =
      index === undefined ? undefined : state.expression(index, indexType!, instruction.indexSite ?? instruction.site);
    if (!notify(state, run.engine.hooks.offset, { instruction, base, index: subscript })) return;
  }
  const base = state.value(instruction.base);
  const count = index === undefined ? 0 : state.value(index);
  if (!isTerm(base) || !isTerm(count)) {
    return produce(state, target, base === UNDEFINED ? base : unknownResult(state, type, [base]));
  }
  // An element of the null pointer stays null, so that the access is seen as one through it.
  if (base === 0 && typeof count === "object" && instruction.form === "subscript") return produce(state, target, 0);
  const { terms, pointerKind } = run;
  if (typeof count === "object" && count.min < 0 && isMemberArray(state, instruction)) {
    // However long a struct's last array is meant to be, an index into it does not mean the members before it.
    const narrowed = state.constraints.assumeRange(count, 0, count.kind.max, true);
    if (narrowed) state.adopt(narrowed, count, 0, count.kind.max, true);
  }
  let pointer = base;
  let known = offset;
  if (count !== 0) {
    let elements = terms.cast(count, pointerKind);
    // `a[i + 1]` is one element on from `a[i]`, so that the two are seen to share their unknown part.
    const {
      core,
      scale: factor,
      constant,
    } = linearForm(typeof count === "object" && count.op === "add" ? elements : 0);
    if (core && factor === 1 && typeof constant === "number" && Math.abs(constant) < MAX_SPLIT_INDEX) {
      elements = terms.cast(core, pointerKind);
      known += constant * scale;
    }
    const bytes = computeTerm(state, "mul", elements, terms.cast(Math.abs(scale), pointerKind), pointerKind);
    pointer = terms.arithmetic(scale < 0 ? "sub" : "add", base, bytes, pointerKind) ?? base;
    if (pointer === base && bytes !== 0) return produce(state, target, unknownResult(state, type, [base]));
  }
  produce(state, target, run.objects.advance(pointer, known));
}

/** Where a load or a store goes, once the checkers have seen it. Undefined if that is not known, or the path ended. */
function accessed(state: State, instruction: Load | Store): Location | undefined {
  const { address, offset, type, container, field } = instruction;
  const value = state.value(address);
  const location = isTerm(value) ? locate(state, value, offset) : undefined;
  const hooks = state.run.engine.hooks.access;
  const size = field?.bits ? (field.bits.start + field.bits.width + 7) >> 3 : (sizeOf(type) ?? 0);
  const site = instruction.pointerSite ?? instruction.placeSite;
  const pointer = { value, type: state.run.pointerTo(container ?? type), site, operand: address };
  return notify(state, hooks, { instruction, pointer, location, size }) ? location : undefined;
}

/** Whether a device or another thread may change the value at any time. */
function isRestless(state: State, type: CType, { object }: Location): boolean {
  if (!(type.qualifiers & (VOLATILE | ATOMIC))) return false;
  return !(object.frame || object.storage.kind === "heap") || contentsOf(state, object).lifetime === "shared";
}

export function executeLoad(state: State, instruction: Load): void {
  const { target, type, field } = instruction;
  const at = accessed(state, instruction);
  if (!state.isAlive) return;
  const isKnown = at && !isRestless(state, type, at) && at.object.storage.kind !== "absolute";
  produce(state, target, isKnown ? load(state, at, type, field?.bits) : state.freshValue(type), at);
}

export function executeStore(state: State, instruction: Store): void {
  const { type, field, write } = instruction;
  const at = accessed(state, instruction);
  const assigned = state.expression(instruction.value, type, instruction.valueSite);
  if (write !== "internal") notify(state, state.run.engine.hooks.assign, { instruction, assigned, location: at });
  if (!state.isAlive) return;
  const { value } = assigned;
  state.record(value, at);
  if (!at || isRestless(state, type, at) || at.object.storage.kind === "absolute") escapeValue(state, value);
  if (!at) return;
  if (at.object.storage.kind === "unknown" && flagsOf(value) & POINTER) {
    // Whoever else can reach that object can now reach the local.
    forEachHeld(value, POINTER, (atom) => state.run.objects.locate(atom).object.frame && escapeAtom(state, atom));
  }
  if (state.tables.owing > 0 && contentsOf(state, at.object).flags & HANDLE) {
    watchingLosses(state, "overwrite", instruction.placeSite, () => store(state, at, type, value, field?.bits));
  } else {
    store(state, at, type, value, field?.bits);
  }
}

export function executeFill(state: State, { address, offset, size, data }: Fill): void {
  const pointer = state.value(address);
  const at = isTerm(pointer) ? locate(state, pointer, offset) : undefined;
  const source = data ? state.make("text", () => new Text(state.run.nextId(), data)) : ZEROS;
  if (at) writeCells(state, at, size, [rangeCell(0, Math.min(size * 8, FAR), source)]);
  state.record(undefined, at);
}

export function executeArithmetic(state: State, instruction: Arithmetic): void {
  const { operator, type } = instruction;
  const { hooks } = state.run.engine;
  const left = state.expression(instruction.left, type, instruction.leftSite);
  const right = state.expression(instruction.right, instruction.rightType, instruction.rightSite);
  if (!notify(state, hooks.arithmetic, { instruction, left, right })) return;
  const divides = operator === "div" || operator === "rem";
  if (divides && !notify(state, hooks.division, { instruction, left, right, divisor: right })) return;
  const isUndefined = instruction.form === "unary" && (left.value === UNDEFINED || right.value === UNDEFINED);
  produce(
    state,
    instruction.target,
    isUndefined ? UNDEFINED : arithmetic(state, operator, left.value, right.value, type),
  );
  if (instruction.form === "internal") relateDistance(state, state.value(instruction.target));
}

export function executeCompare(state: State, instruction: Compare): void {
  const { operator, type, resultType } = instruction;
  const left = state.expression(instruction.left, type, instruction.leftSite);
  const right = state.expression(instruction.right, type, instruction.rightSite);
  if (!notify(state, state.run.engine.hooks.compare, { instruction, left, right })) return;
  state.run.compared[0] = left.value;
  state.run.compared[1] = right.value;
  // `!x` and a conversion pass an undefined value on, to be reported where it is used.
  const isUndefined = left.value === UNDEFINED && instruction.form !== "binary";
  const result = isUndefined ? UNDEFINED : compare(state, operator, left.value, right.value, type, resultType.int);
  produce(state, instruction.target, result);
}

export function executeCast(state: State, instruction: Cast): void {
  const { from, to } = instruction;
  const operand = state.expression(instruction.value, from, instruction.valueSite);
  if (!notify(state, state.run.engine.hooks.cast, { instruction, operand })) return;
  produce(state, instruction.target, convert(state, operand.value, from, to));
  if (from.kind === "pointer" && to.kind === "int") relateDistance(state, state.value(instruction.target));
}

export function executeOpaque(state: State, { target, type, inputs, clobbers }: Opaque): void {
  const values = inputs.map((input) => state.value(input));
  if (clobbers) invalidate(state, { writable: values, readable: [], globals: true });
  if (target === NO_REGISTER) return void state.record();
  const flags = values.reduce<number>((all, value) => all | flagsOf(value), 0);
  produce(
    state,
    target,
    flags & HANDLE ? unknownResult(state, type, values) : state.freshValue(type, flags & INHERITED),
  );
}
