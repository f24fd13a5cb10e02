/** Finds out what a call calls, and what is known of that. */
import { functionOf } from "../../ir/call-graph";
import type { Call, FunctionRef, IrFunction } from "../../ir/ir";
import { slotsCalled } from "../../ir/slots";
import { joinSummaries } from "../../models/group-outcomes";
import type { Model } from "../../models/model";
import type { CallTarget, Summary } from "../../models/summary";
import { remember } from "../../support/remember";
import type { CallEvent } from "../checker";
import { type CallHooks, withoutBuiltinPrefix } from "../config";
import type { ProgramView } from "../program-view";
import type { Run } from "../run";
import { Sym } from "../solver/terms";
import type { State } from "../state/state";
import type { Expression } from "../values/value";
import { widthOfType } from "../values/widths";

const NO_HOOKS: CallHooks = { before: [], after: [], evaluate: [], overrides: false, model: undefined };

/** A call through a pointer that may hold more functions than this is taken as one of an unknown function. */
export const MAX_TARGETS = 8;

export class Invocation implements CallEvent {
  readonly name: string;
  readonly isDefined: boolean;
  readonly model: Model | undefined;
  readonly summary: Summary | undefined;
  readonly hooks: CallHooks;
  followed: IrFunction | undefined = undefined;

  /** `own` is the summary of the callee's body. */
  constructor(
    private readonly run: Run,
    readonly instruction: Call,
    readonly callee: FunctionRef | undefined,
    readonly pointer: Expression,
    readonly args: readonly Expression[],
    own: Summary | undefined,
  ) {
    const named = callee ? run.engine.hooksFor(callee.name) : NO_HOOKS;
    const hooks = (own || (callee?.isStatic && !callee.isSystem)) && !named.overrides ? NO_HOOKS : named;
    const isReplaced = hooks.model?.source === "settings";
    this.name = callee ? withoutBuiltinPrefix(callee.name) : "";
    this.hooks = hooks;
    this.isDefined = own !== undefined && !isReplaced;
    this.model = this.isDefined ? undefined : hooks.model;
    this.summary = isReplaced ? hooks.model.summary : own;
  }

  /** Asking makes the analysis depend on the whole body, and may mean reading another file. */
  get body(): IrFunction | undefined {
    const { callee } = this;
    return callee && !callee.isSystem ? this.run.program.definition(callee) : undefined;
  }

  knownBy(summary: Summary): Invocation {
    if (summary === this.summary) return this;
    return Object.assign(Object.create(Invocation.prototype) as Invocation, this, { summary });
  }

  following(body: IrFunction): Invocation {
    return Object.assign(Object.create(Invocation.prototype) as Invocation, this, { followed: body });
  }
}

/** What the program stores in the slot that a call takes its callee from. */
export function targetsOfCall(program: ProgramView, fn: IrFunction, call: Call): readonly CallTarget[] | undefined {
  for (const slot of slotsCalled(fn, call)) {
    const targets = program.targetsOf(slot);
    if (targets) return targets.length <= MAX_TARGETS ? targets : undefined;
  }
  return undefined;
}

export interface Resolution {
  readonly callee: FunctionRef | undefined;
  readonly summary: Summary | undefined;
}

const UNRESOLVED: Resolution = { callee: undefined, summary: undefined };

export function resolved(program: ProgramView, callee: FunctionRef): Resolution {
  return { callee, summary: callee.isSystem ? undefined : program.summaryOf(callee.key) };
}

/** For a call whose pointer the path does not know. */
export function resolveCall(program: ProgramView, fn: IrFunction, call: Call): Resolution {
  const direct = functionOf(fn, call.callee);
  if (direct) return resolved(program, direct);
  const targets = targetsOfCall(program, fn, call) ?? [];
  if (targets.length === 1) {
    const { name, key, isSystem } = targets[0]!;
    const declared = {
      type: call.calleeType,
      attributes: [],
      parameterNames: [],
      unit: fn.unit,
      site: call.calleeSite,
    };
    return resolved(program, { name, key, isSystem, isStatic: key !== name, ...declared });
  }
  const summaries = targets.map(({ key, isSystem }) => (isSystem ? undefined : program.summaryOf(key)));
  if (summaries.length === 0 || !summaries.every((summary) => summary !== undefined)) return UNRESOLVED;
  return { callee: undefined, summary: joinSummaries(summaries, widthOfType(call.type), fn.unit.target.pointerSize) };
}

export function invocationOf(state: State, instruction: Call): Invocation {
  const { run, frame } = state;
  const pointer = state.expression(instruction.callee, run.pointerTo(instruction.calleeType), instruction.calleeSite);
  const storage = pointer.value instanceof Sym ? run.objects.locate(pointer.value).object.storage : undefined;
  const { callee, summary } =
    storage?.kind === "function"
      ? resolved(run.program, storage.callee)
      : storage?.kind === "unknown" && state.constraints.truth(pointer.value as Sym) !== false
        ? remember(run.resolutions, instruction, () => resolveCall(run.program, frame.fn, instruction))
        : UNRESOLVED;
  const args = instruction.args.map(({ value, type, site }) => state.expression(value, type, site));
  return new Invocation(run, instruction, callee, pointer, args, summary);
}
