/** Calls that are neither followed nor modelled: their effects come from the callee's declaration. */
import { CONST, type CType, isScalar } from "../../frontend/types";
import type { FunctionRef, Operand } from "../../ir/ir";
import type { CallEvent } from "../checker";
import { contentsOf, locate } from "../memory/access";
import { uniform } from "../memory/contents";
import { escapeValue } from "../memory/escape";
import { invalidate } from "../memory/invalidation";
import type { Location } from "../memory/objects";
import { Sym, type Term } from "../solver/terms";
import type { State } from "../state/state";
import { forgetStretch } from "../summaries/may-effects";
import { shapeOf } from "../values/atoms";
import { flagsOf, HANDLE, INHERITED, isTerm, type Value } from "../values/value";
import { hasAttribute } from "./declarations";
import { computeTerm } from "./operators";

const STANDARD_STREAMS = new Set(["stdin", "stdout", "stderr"]);

const isCallback = (type: CType): boolean => type.kind === "pointer" && type.pointee.kind === "function";

/** Whether the call writes no memory. */
function isPure({ callee, summary }: CallEvent): boolean {
  if (summary) return summary.effects.purity !== "none";
  return callee !== undefined && (hasAttribute(callee, "pure") || hasAttribute(callee, "const"));
}

/** The index of the first argument that is only printed. */
export function firstPrinted(callee: FunctionRef | undefined): number {
  const format = callee?.attributes.find(({ name, args }) => name === "format" && String(args[0]).includes("printf"));
  return format && Number(format.args[2]) > 0 ? Number(format.args[2]) - 1 : Infinity;
}

/** For `&s->count`: the place and size of that member. A callee that is given it has no business with the others. */
function scalarMember(state: State, operand: Operand, value: Value): [Location, number] | undefined {
  const step = state.frame.code.definitions[operand];
  const type = step?.op === "offset" ? step.field?.type : undefined;
  return (type?.kind === "int" || type?.kind === "float") && type.size > 1 && value instanceof Sym
    ? [locate(state, value), type.size]
    : undefined;
}

/** Does to memory, and to the handles in it, what the call may do. */
export function applyUnknownEffects(state: State, call: CallEvent): void {
  const { callee, args, isDefined, model, instruction } = call;
  if (isPure(call)) {
    if (instruction.type.kind === "int" || instruction.type.kind === "void") return;
    for (const { value } of args) if (flagsOf(value) & HANDLE) escapeValue(state, value);
    return;
  }
  const isSystem = callee?.isSystem === true || model?.like !== undefined;
  const isLibrary = isSystem && !args.some(({ type, value }) => isCallback(type) && value !== 0);
  const printed = firstPrinted(callee);
  const writable: Value[] = [];
  const readable: Value[] = [];
  const lent: Sym[] = [];
  const members: [Location, number][] = [];
  args.forEach(({ value, type: given, operand }, index) => {
    const type = instruction.calleeType.parameters[index] ?? given;
    const pointee = type.kind === "pointer" ? type.pointee : undefined;
    if (index >= printed) return void readable.push(value);
    if (pointee && pointee.qualifiers & CONST) {
      readable.push(value);
      // Containers take their keys as `const void *`, and code that we can see may be storing the pointer.
      if (isDefined || (pointee.kind === "void" && !isLibrary && index < instruction.calleeType.parameters.length))
        escapeValue(state, value);
      return;
    }
    const member = scalarMember(state, operand, value);
    if (member) return void members.push(member);
    writable.push(value);
    // The system's functions use descriptors and buffers, and do not keep them.
    const isPlain = pointee
      ? pointee.kind === "int" || pointee.kind === "float"
      : type.kind === "int" && index < instruction.calleeType.parameters.length;
    if (isLibrary && isPlain && value instanceof Sym && value.flags & HANDLE) lent.push(value);
  });
  const { tables } = state;
  invalidate(state, { writable, readable, globals: !isLibrary });
  for (const [at, size] of members) forgetStretch(state, at, [0, size]);
  if (!isLibrary) return;
  for (const { table, key, record } of lent.length > 0 ? tables.entries() : []) {
    const isLent = lent.some((value) => key === value || key === state.run.objects.locate(value).object.address);
    if (isLent) state.tables = state.tables.with(table, key, record);
  }
  forgetSystemGlobals(state);
}

function forgetSystemGlobals(state: State): void {
  state.memory.forEach(({ object, extent }) => {
    const { storage } = object;
    if (storage.kind !== "global" || !storage.global.isSystem || STANDARD_STREAMS.has(storage.global.name)) return;
    state.write(uniform(object, state.freshOrigin(object, 0), extent, "private"));
  });
}

export function unknownResultOf(state: State, call: CallEvent): Value {
  const { run } = state;
  const { callee, args, instruction } = call;
  const { type } = instruction;
  if (!callee || !isScalar(type)) return state.freshValue(type);
  const values = args.map(({ value }) => value);
  let result: Sym;
  if (hasAttribute(callee, "const")) result = run.derived(callee.key, values, shapeOf(type));
  else if (isPure(call)) result = run.derived(callee.key, [...values, state.memoryVersion], shapeOf(type));
  else result = state.fresh(shapeOf(type));
  if (type.kind !== "pointer") return result;
  if (hasAttribute(callee, "returns_nonnull")) state.assume(result, true);
  const factors = callee.attributes.find(({ name }) => name === "alloc_size")?.args.map((n) => values[Number(n) - 1]);
  if (factors?.length && factors.every((factor) => factor !== undefined && isTerm(factor))) {
    const sizes = factors.map((factor) => run.terms.cast(factor, run.sizeKind));
    const extent = sizes.reduce<Term>((product, size) => computeTerm(state, "mul", product, size, run.sizeKind), 1);
    const { object } = run.objects.locate(result);
    state.remember(
      uniform(object, state.freshOrigin(object, contentsOf(state, object).flags & INHERITED), extent, "private"),
    );
  }
  return result;
}
