/** Calls and returns. */
import { isScalar } from "../../frontend/types";
import { type Call, type IrFunction, NO_REGISTER, type Return } from "../../ir/ir";
import { pathOf } from "../api/checker-path";
import type { CallEvent } from "../checker";
import type { CallHooks } from "../config";
import { contentsOf, store } from "../memory/access";
import { uniform } from "../memory/contents";
import { Origin } from "../memory/origin";
import type { Run } from "../run";
import type { Sym } from "../solver/terms";
import { Frame } from "../state/frame";
import { type Outbox, State } from "../state/state";
import { applySummary } from "../summaries/apply";
import { validPartOf } from "../summaries/overlap";
import type { Detail } from "../trace";
import { type Meaning, shapeOf } from "../values/atoms";
import { flagsOf, HANDLE, isTerm, TAINTED, UNDEFINED, type Value } from "../values/value";
import { type Invocation, invocationOf } from "./callees";
import { isDeclaredFinal, isKnownExit } from "./declarations";
import { inliningOf, isTiny } from "./inlining";
import { watchingLosses } from "./losses";
import { notify } from "./notify";
import { applyUnknownEffects, unknownResultOf } from "./opaque-calls";
import { coerce } from "./operators";

const emptyRegisters = ({ code }: Frame): Value[] => new Array<Value>(code.slotCount).fill(UNDEFINED);

/** The path at the start of the analyzed function, whose arguments can be anything. */
export function startFunction(run: Run, outbox: Outbox): State {
  const { fn } = run.analysis;
  const frame = new Frame(run, fn, undefined, undefined, 0);
  const state = new State(run, outbox, frame, emptyRegisters(frame));
  state.atProgramStart = fn.ref.name === "main" && !fn.ref.isStatic && !run.summarizing;
  const nonNull = fn.ref.attributes.filter(({ name }) => name === "nonnull");
  const values = fn.parameters.map((local, index) => {
    const { type } = local;
    if (!isScalar(type)) {
      const object = frame.objectOf(local);
      state.remember(uniform(object, new Origin(run.nextId(), object, 0, true), object.declaredSize, "private"));
      return state.freshValue(type);
    }
    const { kind, flags, min, max } = shapeOf(type);
    const isNonNull =
      type.kind === "pointer" && nonNull.some(({ args }) => args.length === 0 || args.includes(index + 1));
    const meaning: Meaning = { kind: "parameter", local };
    // The arguments and the environment of a program come from outside.
    const taint = state.atProgramStart && type.kind === "pointer" ? TAINTED : 0;
    // What becomes of a pointer is part of a summary.
    const watched = run.summarizing && type.kind === "pointer" ? HANDLE : 0;
    const value =
      (run.parameters[index] as Sym | undefined) ??
      run.terms.atom(kind, meaning, flags | taint | watched, isNonNull ? 1 : min, max);
    bindParameter(state, index, value);
    if (watched) contentsOf(state, run.objects.locate(value).object);
    return value;
  });
  run.parameters = values;
  notify(state, run.engine.hooks.enterFunction, values);
  return state;
}

function bindParameter(state: State, index: number, value: Value): void {
  const local = state.frame.fn.parameters[index]!;
  if (local.register !== NO_REGISTER) state.registers[local.register] = value;
  else store(state, { object: state.frame.objectOf(local), index: undefined, offset: 0 }, local.type, value);
}

export function executeCall(state: State, instruction: Call): void {
  const { run, skipsCallee } = state;
  state.skipsCallee = false;
  const call = invocationOf(state, instruction);
  const { callee, hooks, summary } = call;
  if (!notify(state, run.engine.hooks.beforeCall, call) || !notify(state, hooks.before, call)) return;

  if (hooks.evaluate.length > 0 && !hooks.model?.summary && evaluate(state, call, hooks.evaluate)) return;
  if (callee && isDeclaredFinal(callee)) return state.finish("exited");
  const inlining = skipsCallee ? undefined : inliningOf(state, call);
  if (inlining && !inlining.isProbe) return enter(state, call, inlining.body);
  if (inlining) enter(state.fork(), call, inlining.body, true);

  if (summary && (summary.outcomes.length === 0 || !holdsPluginState(state))) {
    const valid = validPartOf(state, call, summary);
    const applied = call.knownBy(valid);
    for (const { state: path, result } of applySummary(state, applied, valid))
      completeCall(path, applied, result, describeCall(call, true));
    return;
  }
  if (callee && !summary && isKnownExit(callee)) return state.finish("exited");
  if (!summary && evaluate(state, call, run.engine.hooks.unknownCall)) return;
  applyUnknownEffects(state, call);
  const result = instruction.target === NO_REGISTER ? undefined : unknownResultOf(state, call);
  completeCall(state, call, result, describeCall(call, false));
}

/** No summary says what a callee does with the values that a plugin tracks. */
function holdsPluginState({ run, tables }: State): boolean {
  const { engine, tableOwners } = run;
  return (
    engine.hasPathPlugins && tables.entries().some(({ key, table }) => key && engine.isPlugin(tableOwners.get(table)))
  );
}

function describeCall({ callee, args }: CallEvent, modelled: boolean): Detail {
  return { kind: "call", callee, args: args.map(({ value }) => value), modelled };
}

/** Lets a model stand in for the call. Returns false if none would. */
function evaluate(state: State, call: Invocation, hooks: CallHooks["evaluate"]): boolean {
  const { run } = state;
  const firstFork = state.outbox.forked.length;
  state.call = call;
  state.returned = undefined;
  const isTaken = hooks.some((hook) => {
    run.checker = hook.checker;
    return hook.run(pathOf(state), call) !== false;
  });
  state.call = undefined;
  if (!isTaken) return !state.isAlive;
  const { target, type } = call.instruction;
  const outcomes = [state, ...state.outbox.forked.slice(firstFork)].filter(({ isAlive }) => isAlive);
  for (const path of outcomes) {
    if (outcomes.length > 1) path.forks++;
    let result = target === NO_REGISTER ? undefined : (path.returned ?? path.freshValue(type));
    // The program may have declared the function with another type than the model has in mind.
    if (result !== undefined && isTerm(result) && type.kind !== "float") {
      result =
        type.kind === "int" || type.kind === "pointer" ? run.terms.cast(result, type.int) : path.freshValue(type);
    }
    path.call = path.returned = undefined;
    completeCall(path, call, result, describeCall(call, true));
  }
  return true;
}

function completeCall(state: State, call: Invocation, result: Value | undefined, detail: Detail): void {
  if (!state.isAlive) return;
  const { run } = state;
  const { target } = call.instruction;
  if (result !== undefined) state.setRegister(target, result);
  state.record(result, undefined, detail);
  if (!notify(state, call.hooks.after, call, result)) return;
  if (!notify(state, run.engine.hooks.afterCall, call, result)) return;
  if (state.tables.owing === 0) return;
  const touchesHandle =
    (result !== undefined && flagsOf(result) & HANDLE) || call.args.some(({ value }) => flagsOf(value) & HANDLE);
  if (state.mayHaveLostHandle || touchesHandle) watchingLosses(state, "call", undefined, () => {});
}

function enter(state: State, call: Invocation, fn: IrFunction, isProbe = false): void {
  const { run, frame: parent, registers, block, index, loops, scope, forks } = state;
  const { instruction, args } = call;
  const weight = parent.weight + (isTiny(fn) ? 0 : 1);
  const frame = scope
    .child(instruction)
    .child(fn)
    .intern(0, 0, () => new Frame(run, fn, parent, instruction, weight));
  // Nothing waits for a probe, so its paths come after those of its caller.
  if (isProbe) [state.probe, frame.context.hasReturned] = [frame, true];
  if (!state.caller && !frame.context.hasReturned && !state.outbox.detours.has(frame.context)) {
    const detour = state.copy();
    detour.index--;
    detour.skipsCallee = true;
    state.outbox.detours.set(frame.context, detour);
  }
  const values = fn.parameters.map(({ type }, position) => {
    const argument = args[position];
    return argument ? coerce(state, argument.value, argument.type, type) : state.freshValue(type);
  });
  state.record(undefined, undefined, { kind: "enter", callee: frame, args: values });
  if (instruction.target !== NO_REGISTER) state.setRegister(instruction.target, UNDEFINED);
  state.caller = {
    caller: state.caller,
    frame: parent,
    registers,
    block,
    index,
    loops,
    scope,
    event: call.following(fn),
    forks,
  };
  state.frame = frame;
  state.registers = emptyRegisters(frame);
  state.block = 0;
  state.index = -1;
  state.isArriving = true;
  state.loops = undefined;
  state.scope = frame.scope;
  state.instruction = fn.blocks[0]!.terminator;
  run.statistics.inlinedCalls++;
  values.forEach((value, position) => bindParameter(state, position, value));
  notify(state, run.engine.hooks.enterFunction, values);
}

export function executeReturn(state: State, instruction: Return): void {
  const { run, frame, caller } = state;
  const type = frame.fn.ref.type.returns;
  const { value, valueSite, site } = instruction;
  const returned = value === undefined ? undefined : state.expression(value, type, valueSite ?? site);
  if (!notify(state, run.engine.hooks.return, { instruction, returned })) return;
  state.record(returned?.value);
  if (state.probe === frame) return state.finish("dropped");
  if (!caller) state.outbox.onReturn?.(state, returned?.value);
  watchingLosses(state, "return", undefined, () => {
    state.returned = returned?.value;
    state.registers.fill(UNDEFINED);
    for (const object of frame.objects) state.remove(object);
  });
  state.returned = undefined;
  if (!state.isAlive) return;
  frame.context.hasReturned = true;
  if (!caller) return state.finish("returned");
  state.outbox.detours.delete(frame.context);

  const call = caller.event as Invocation;
  state.caller = caller.caller;
  state.frame = caller.frame;
  state.registers = caller.registers.slice();
  state.block = caller.block;
  state.index = caller.index;
  state.loops = caller.loops;
  state.scope = caller.scope;
  state.instruction = call.instruction;
  state.made = MADE_BEFORE_ENTRY;
  const { target, type: expected } = call.instruction;
  const result =
    target === NO_REGISTER
      ? undefined
      : returned
        ? coerce(state, returned.value, type, expected)
        : state.freshValue(expected);
  completeCall(state, call, result, { kind: "leave", callee: frame });
}

/** What a call makes after its callee has returned is numbered from here, apart from what it made before. */
const MADE_BEFORE_ENTRY = 1000;
