/** Which calls are followed into their callee, and which get its summary. */
import { isScalar } from "../../frontend/types";
import { flowOf } from "../../ir/flow";
import type { IrFunction } from "../../ir/ir";
import type { Summary } from "../../models/summary";
import { pathOf } from "../api/checker-path";
import type { CallEvent } from "../checker";
import type { AnalyzerOptions } from "../config";
import { contentsOf } from "../memory/access";
import { isImmutable } from "../memory/contents";
import { forEachHeldInCells } from "../memory/escape";
import { Sym, type Term } from "../solver/terms";
import type { Caller, State } from "../state/state";
import { Bindings } from "../summaries/bindings";
import { Aggregate, type Expression, flagsOf, INHERITED, POINTER, UNDEFINED, type Value } from "../values/value";

/** A callee this small costs little more to follow than to treat as unknown. */
const TINY = 30;
/** No chain of calls is longer, however small its functions. */
const MAX_FRAMES = 16;
/** How often a function may be on the stack, once the path has had to guess on the way down. */
const MAX_RECURSION = 2;
/** The part of the budget after which a callee is no longer followed. */
const CALLEE_SHARE = 1 / 3;

export function isTiny(fn: IrFunction): boolean {
  return fn.instructionCount <= TINY && flowOf(fn).loops.length === 0;
}

/** Whether the limits and the budget let a path go into this body. With `isUrgent`, the budget does not count. */
function mayEnter(state: State, callee: IrFunction, isUrgent: boolean): boolean {
  const { run, frame } = state;
  const { options } = run.engine;
  if (callee.instructionCount > options["max-inlinable-size"]) return false;

  let active = frame.fn === callee ? 1 : 0;
  let outermost: Caller | undefined;
  for (let at = state.caller; at; at = at.caller) {
    if (at.frame.fn === callee) active++;
    outermost = at;
  }
  // While nothing has been guessed since the first call, following on adds no path.
  const isStraight = outermost?.forks === state.forks;
  if (active >= MAX_RECURSION && !isStraight) return false;
  if (isTiny(callee)) return true;
  if (frame.weight >= options["max-inline-depth"] && !isStraight) return false;
  if (isUrgent) return run.spent < run.budget * 2;
  const share = run.budget * CALLEE_SHARE + (run.statistics.steps - run.spent);
  return run.spent < run.budget && (active > 0 || (run.callees.get(callee)?.steps ?? 0) < share);
}

/** Whether the callee dereferences or releases something that is null or has been released. Its body tells where. */
function isBoundToFail(state: State, call: CallEvent, { outcomes }: Summary): boolean {
  const bindings = new Bindings(state, call);
  const isSuspect = (value: Value | undefined) =>
    value instanceof Sym && state.run.engine.hooks.suspects.some(({ run }) => run(pathOf(state), value));
  const isNull = (value: Term | undefined) => value !== undefined && state.constraints.truth(value) === false;
  return (
    call.args.some(({ value, type }) => type.kind === "pointer" && isSuspect(value)) ||
    outcomes.some(
      ({ needs, releases }) =>
        needs.some((need) => isNull(bindings.of(need)) || isSuspect(bindings.of(need))) ||
        releases.some(({ what }) => isSuspect(bindings.of(what))),
    )
  );
}

/** What the path knows of an argument: all of it, something that a callee could trip over, or nothing. */
function knowledgeOf(state: State, { value, type }: Expression): "all" | "some" | "none" {
  if (flagsOf(value) & INHERITED) return "all";
  if (!(value instanceof Sym)) return value instanceof Aggregate ? "some" : "all";
  if (type.kind !== "pointer") return state.constraints.roughly(value).constant === undefined ? "none" : "all";
  const { object } = state.run.objects.locate(value);
  if (isImmutable(object)) return "all";
  return object.storage.kind === "unknown" && state.constraints.truth(value) !== false ? "none" : "some";
}

function carriesInput(state: State, { value }: Expression): boolean {
  if (flagsOf(value) & INHERITED) return true;
  const object = value instanceof Sym && value.flags & POINTER ? state.run.objects.locate(value).object : undefined;
  return ((object && state.memory.get(object.id)?.flags) ?? 0) & INHERITED ? true : false;
}

/** Whether it points to a variable that is not set, which some of the callee's paths may leave so. */
function isUnsetOutput(state: State, { value, type }: Expression): boolean {
  if (type.kind !== "pointer" || !(value instanceof Sym)) return false;
  const { object } = state.run.objects.locate(value);
  const isVariable = object.frame !== undefined && object.type !== undefined && isScalar(object.type);
  return isVariable && contentsOf(state, object).cells.every(({ source }) => source === UNDEFINED);
}

/** Whether the callee goes through a global variable in which the path has stored a block that it made. */
function reachesOwnBlock({ run, memory }: State, { effects }: Summary): boolean {
  return effects.reaches.some(({ root, beneath }) => {
    const global = typeof root === "string" && beneath.length > 0 ? run.objects.knownGlobal(root) : undefined;
    let isOwn = false;
    forEachHeldInCells((global && memory.get(global.id)?.cells) ?? [], POINTER, (atom) => {
      isOwn ||= run.objects.locate(atom).object.storage.kind === "heap";
    });
    return isOwn;
  });
}

/**
 * `follow` goes through the body and on. `probe` takes the summary, and sends a second path through the body only to
 * find what is wrong in there with these arguments.
 */
function wayOf(state: State, call: CallEvent, summary: Summary): "urgent" | "follow" | "probe" | undefined {
  if (isBoundToFail(state, call, summary)) return "urgent";
  // A summary carries none of a plugin's state.
  if (summary.weight !== "heavy" || state.run.engine.hasPathPlugins) return "follow";
  const known = call.args.map((argument) => knowledgeOf(state, argument));
  if (known.length > 0 && known.every((it) => it === "all")) return "follow";
  if (summary.effects.purity !== "none" && call.args.some(({ value }) => typeof value === "number")) return "follow";
  if (call.args.some((argument) => carriesInput(state, argument) || isUnsetOutput(state, argument))) return "follow";
  const isNews = known.some((it) => it !== "none") || reachesOwnBlock(state, summary);
  return isNews ? (state.probe ? "follow" : "probe") : undefined;
}

export interface Inlining {
  readonly body: IrFunction;
  readonly isProbe: boolean;
}

export function inliningOf(state: State, call: CallEvent): Inlining | undefined {
  const { run, frame } = state;
  const { callee, summary } = call;
  const { options } = run.engine;
  if (!callee || options["max-inline-depth"] === 0 || frame.depth >= MAX_FRAMES) return undefined;
  if (!callee.isSystem && (!call.isDefined || run.summarizing)) return undefined;
  const way = summary ? wayOf(state, call, summary) : "follow";
  if (!way || (summary && summary.size > options["max-inlinable-size"] * 2)) return undefined;
  // Asking for a body makes the result depend on it, so what is known without comes first.
  if (way !== "urgent" && summary && summary.weight !== "tiny" && run.spent >= run.budget) return undefined;
  const isForeign = !callee.isSystem && run.program.isForeign(callee);
  const foreignBudget = crossFileBudget(options) * (way === "urgent" || run.engine.hasPathPlugins ? URGENT_FACTOR : 1);
  if (isForeign && run.foreignSteps >= foreignBudget) return undefined;
  if (way === "probe" && run.probed.size === run.probed.add(frame.context.callOf(call.instruction)).size)
    return undefined;
  const body = run.program.definition(callee);
  return body && mayEnter(state, body, way === "urgent") ? { body, isProbe: way === "probe" } : undefined;
}

/** A call that is bound to fail, or that a plugin must see, gets this many times the steps in other files. */
const URGENT_FACTOR = 4;

function crossFileBudget(options: AnalyzerOptions): number {
  return Math.max((options["max-nodes"] * options["ctu-max-nodes-pct"]) / 100, options["ctu-max-nodes-min"]);
}
