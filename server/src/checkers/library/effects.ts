/** Does to a path what a model says that the call does. */
import { NULL_PAGE } from "../../engine/memory/objects";
import type { Unknown } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { FALLIBLE, HANDLE, isTerm, RANDOM, TAINTED, type Value } from "../../engine/values/value";
import type { Result } from "../../models/model";
import { taintedArguments } from "../taint/notes";
import type { LibraryCall } from "./call";
import { runEffect } from "./named-effects";
import { writeArguments } from "./writes";

/** The most that Linux reads or writes at once. Programs rely on it when they keep the count in an `int`. */
const MAX_TRANSFER = 0x7ffff000;

function exposeArguments(call: LibraryCall): void {
  const { callsBack = false } = call.model;
  const kept = call.args.filter((_, index) => call.role(index + 1).isKept);
  if (kept.length === 0 && !callsBack) return;
  call.path.invalidate(
    kept.map(({ value }) => value),
    callsBack,
  );
}

function flagsOfResult(call: LibraryCall, { isFallible, isInput, isRandom, isDerived, resource }: Result): number {
  const isHandle = resource !== undefined && call.path.settings.models.kind(resource.kind)?.form === "handle";
  const own = (isFallible ? FALLIBLE : 0) | (isInput ? TAINTED : 0) | (isRandom ? RANDOM : 0) | (isHandle ? HANDLE : 0);
  return own | (isDerived ? call.inputFlags() : 0);
}

function unknownResult(call: LibraryCall, result: Result, bounds: Unknown): Value {
  const { path, event } = call;
  const { type } = event.instruction;
  const unknown = { ...bounds, flags: flagsOfResult(call, result) };
  if (!result.isPure) return path.fresh(type, unknown);
  const operands = call.args.map(({ value }) => value);
  return path.derived(event.model?.name ?? event.name, operands, type, unknown);
}

function rangeResult(call: LibraryCall, result: Result & { kind: "range" }): Value {
  const { path } = call;
  const { type } = call.event.instruction;
  if (type.kind !== "int") return unknownResult(call, result, {});
  const kind = type.int;
  // An unsigned result's -1 is its greatest value, which one range cannot hold beside the small ones.
  if (result.failure === -1 && !kind.signed) return unknownResult(call, result, {});
  const limit = result.limit === undefined ? undefined : call.term(result.limit);
  const bounds = [result.max ?? kind.max, kind.max, limit === undefined ? kind.max : path.max(limit)];
  if (result.limit !== undefined && result.failure === -1) bounds.push(MAX_TRANSFER);
  const least = result.failure ?? (result.min < kind.min ? kind.min : result.min);
  const max = bounds.reduce((lowest, bound) => (bound < lowest ? bound : lowest));
  if (max <= least) return least;
  const value = unknownResult(call, result, { min: least, max });
  // POSIX leaves a count above SSIZE_MAX undefined, so the limit fits the result's kind.
  if (
    typeof limit === "object" &&
    isTerm(value) &&
    path.min(limit) <= kind.max &&
    path.assumeRange(limit, 0, kind.max)
  ) {
    path.assume(path.compare("le", value, limit, kind), true);
  }
  return value;
}

/** An argument and null are not one range, so this alone of all results needs a fork. */
function argumentResult(call: LibraryCall, result: Result & { kind: "argument" }): Value {
  const { path, event, name } = call;
  const { value } = call.arg(result.position);
  if (result.failure === undefined) return value;
  if (path.mustBeZero(value)) return unknownResult(call, result, {});
  if (event.instruction.result !== "used") return value;
  const failing = path.fork();
  const failure = unknownResult(call.on(failing), result, {});
  failing.assume(failure, false);
  failing.note(failure, () => `Assuming that ${name} fails and returns null`);
  failing.returns(failure);
  return value;
}

function resultOf(call: LibraryCall, result: Result): Value | undefined {
  const mayFail = result.failure !== undefined;
  switch (result.kind) {
    case "never":
      return void call.path.end();
    case "unknown":
      return unknownResult(call, result, {});
    case "range":
      return rangeResult(call, result);
    case "argument":
      return argumentResult(call, result);
    case "address":
      return unknownResult(call, result, mayFail ? {} : { min: NULL_PAGE });
    case "allocated": {
      const size = result.size.length > 0 ? call.product(result.size) : undefined;
      const flags = flagsOfResult(call, result);
      return call.path.allocate({ storage: "heap", size, content: result.content, mayFail, flags });
    }
  }
}

function noteResult(call: LibraryCall, { isInput, isFallible, failure, kind, isDerived }: Result, value: Value): void {
  if (!(value instanceof Sym)) return;
  const { path } = call;
  const { name } = call;
  if (isInput) path.note(value, () => `${name} returns input from outside`);
  else if (isDerived && value.flags & TAINTED) {
    path.note(value, () => `${name} makes its result from that input`, { from: taintedArguments(call) });
  }
  if (isFallible && kind !== "argument") {
    const failed = path.compare("eq", value, failure!, value.kind);
    path.note(value, () => `Assuming that ${name} fails and returns ${failure === 0 ? "null" : "-1"}`, {
      when: failed,
    });
  }
}

export function evaluateCall(call: LibraryCall): void {
  const { path, model, event } = call;
  const { result } = model;
  const computed = model.effect ? runEffect(call, model.effect) : writeArguments(call);
  if (path.hasFinished) return;
  exposeArguments(call);
  if (computed !== undefined) return path.returns(computed);
  if (!result || (event.instruction.type.kind === "void" && result.kind !== "never")) return;
  const value = resultOf(call, result);
  if (value === undefined || path.hasFinished) return;
  noteResult(call, result, value);
  path.returns(value);
}
