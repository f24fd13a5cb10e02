/** Does to a path what a summary says of a call, with one path for each outcome that the call can have. */
import { isScalar } from "../../frontend/types";
import { NO_REGISTER } from "../../ir/ir";
import { type Datum, heldBy, intOf, keyOfDatum, type Width } from "../../models/datum";
import { commonConditions, strongestBasis } from "../../models/join-outcomes";
import { ENDLESS, type Outcome, type Stored, type Summary } from "../../models/summary";
import { pathOf } from "../api/checker-path";
import type { CallEvent, OutcomeStep } from "../checker";
import { notify } from "../execution/notify";
import { escapeAtom, escapeCells, escapeValue, forEachHeld } from "../memory/escape";
import type { Location } from "../memory/objects";
import type { Sym, Term } from "../solver/terms";
import type { State } from "../state/state";
import type { Event } from "../trace";
import { shapeOf } from "../values/atoms";
import { FALLIBLE, HANDLE, POINTER, TAINTED, type Value } from "../values/value";
import { shapeOfWidth } from "../values/widths";
import { Bindings } from "./bindings";
import { type Choice, choicesOf } from "./choice";
import { applyMayEffects, forgetStretch } from "./may-effects";
import { innermostPlace } from "./stories";

/** A path on which the call has returned. */
export interface Applied {
  readonly state: State;
  readonly result: Value | undefined;
}

function pureResultOf(state: State, call: CallEvent, { effects }: Summary): Sym | undefined {
  const { callee, args, instruction } = call;
  if (!callee || effects.purity === "none" || !isScalar(instruction.type)) return undefined;
  const operands = [...args.map(({ value }) => value), ...(effects.purity === "pure" ? [state.memoryVersion] : [])];
  return state.run.derived(callee.key, operands, shapeOf(instruction.type));
}

class Application {
  private readonly bindings: Bindings;
  /** What the outcome's story can tell of, by topic. */
  private readonly subjects = new Map<string, Term>();
  private readonly outcome: Outcome;

  constructor(
    private readonly state: State,
    private readonly call: CallEvent,
    private readonly summary: Summary,
    private readonly choice: Choice,
  ) {
    this.outcome = choice.outcome;
    this.bindings = new Bindings(state, call, (id) => this.make(id));
  }

  /** `others` are the outcomes that the path could have had instead. */
  run(others: readonly Choice[], pureResult: Sym | undefined): Value | undefined {
    const { state, call, outcome, choice, subjects } = this;
    const basis = strongestBasis(choice.cases);
    const rivals = others.map((other) => other.outcome);
    const detail = { kind: "outcome", call, outcome, index: choice.index, basis, rivals, subjects } as const;
    const event = state.record(undefined, undefined, detail);
    if (rivals.length > 0 && basis === "defence") state.isWeak = true;
    if (!this.assumeConditions(event) || !this.meetNeeds()) return undefined;

    const stores = this.storesToMake();
    const result = this.result(pureResult, event);
    const releases = outcome.releases.map((step) => ({ step, value: this.bind(step.what) }));
    const holds = outcome.holds.map((step) => ({ step, value: this.bind(step.what) }));
    const strings = outcome.strings.map((it) => ({ ...it, length: this.bindings.of(it.length) }));
    const heirs = outcome.acquires.map(({ heirOf }) => heirOf && this.bindings.of(heirOf));
    outcome.acquires.forEach((step, index) => {
      const value = this.bindings.made.get(step.id);
      if (value) this.tell({ action: "acquire", step, value, heirOf: heirs[index] }, { op: "new", id: step.id });
    });

    applyMayEffects(state, call, this.summary);
    this.write(stores);
    for (const { at, unitSize, length } of strings) {
      const place = length === undefined ? undefined : this.bindings.place(at, 0);
      if (place) pathOf(state).setStringLength(place, unitSize, state.run.terms.cast(length!, state.run.sizeKind));
    }
    for (const datum of outcome.keeps) {
      const value = datum.op === "new" ? this.bindings.made.get(datum.id) : this.argument(datum);
      if (value !== undefined) escapeValue(state, value);
    }
    if (outcome.returns?.op === "unknown" && outcome.returns.width === "pointer") this.exposeBeneath();
    for (const { step, value } of holds) if (value !== undefined) this.tell({ action: "hold", step, value }, step.what);
    for (const { step, value } of releases)
      if (value !== undefined) this.tell({ action: "release", step, value }, step.what);
    return result;
  }

  /** A result that is not named may be a pointer that an argument holds, under a new name. */
  private exposeBeneath(): void {
    for (const { root, returnsBeneath } of this.summary.effects.reaches) {
      const at =
        returnsBeneath && typeof root === "number"
          ? this.bindings.place({ op: "argument", position: root }, 0)
          : undefined;
      if (at) escapeCells(this.state, this.state.memory.get(at.object.id)?.cells ?? []);
    }
  }

  private argument(datum: Datum): Value | undefined {
    return datum.op === "argument" ? this.call.args[datum.position - 1]?.value : this.bindings.of(datum);
  }

  private bind(datum: Datum): Term | undefined {
    const value = this.bindings.of(datum);
    if (value !== undefined) this.subjects.set(keyOfDatum(datum), value);
    return value;
  }

  private tell(step: OutcomeStep, datum: Datum): boolean {
    const { state, call, outcome } = this;
    const { program } = state.run;
    const topic = keyOfDatum(datum);
    this.subjects.set(topic, step.value);
    const given = datum.op === "argument" ? call.args[datum.position - 1] : undefined;
    const place = () => innermostPlace(program, outcome, topic);
    return notify(state, state.run.engine.hooks.outcome, { ...step, call, given, place });
  }

  private assumeConditions(event: Event): boolean {
    const { state } = this;
    for (const { of, low, high, inside } of commonConditions(this.choice.cases)) {
      const value = this.bindings.of(of);
      if (value === undefined) continue;
      const next = state.constraints.assumeRange(value, intOf(low), intOf(high), inside);
      if (!next) state.finish("dropped");
      else state.adopt(next, value, intOf(low), intOf(high), inside, event);
    }
    return state.isAlive;
  }

  private meetNeeds(): boolean {
    for (const need of this.outcome.needs) {
      const value = this.bindings.of(need);
      if (value === undefined) continue;
      if (!this.tell({ action: "need", value }, need)) return false;
      pathOf(this.state).assumeNonZero(value);
    }
    return this.state.isAlive;
  }

  private make(id: string): Sym | undefined {
    const { state } = this;
    const made = this.outcome.acquires.find((it) => it.id === id);
    if (!made) return undefined;
    const { kind, absence, width, content } = made;
    const flags = HANDLE | (absence === "optional" ? 0 : FALLIBLE);
    if (width === "pointer" && kind.invalid === "zero") {
      const size = made.size && this.bindings.of(made.size);
      const extent = size === undefined ? undefined : state.run.terms.cast(size, state.run.sizeKind);
      return pathOf(state).allocate({ storage: "heap", size: extent, content, mayFail: absence !== undefined, flags });
    }
    const shape = shapeOfWidth(width, state.run.pointerKind);
    const least = kind.invalid === "zero" ? 1 : 0;
    if (width === "pointer")
      return state.fresh(shape, flags, 0, absence ? shape.max : state.run.objects.highestAddress);
    return state.fresh(shape, flags, absence ? (shape.kind.signed ? -1 : 0) : least, shape.max);
  }

  /** Stores into new blocks come last, so that a block which nothing holds is never made. */
  private storesToMake() {
    const { bindings, outcome } = this;
    const made: { at: Location; value: Term | undefined; width: Width }[] = [];
    const take = ({ at, offset, width, value }: Stored): void => {
      const place = bindings.place(at, offset);
      if (place) made.push({ at: place, value: bindings.of(value), width });
    };
    if (outcome.returns) for (const datum of heldBy(outcome.returns)) bindings.of(datum);
    const isReady = ({ at }: Stored) => at.op !== "new" || bindings.made.has(at.id);
    for (let waiting = outcome.stores, count = -1; waiting.length !== count;) {
      count = waiting.length;
      waiting = waiting.filter((stored) => !isReady(stored) || void take(stored));
    }
    return made;
  }

  private write(stores: ReturnType<Application["storesToMake"]>): void {
    const { state, bindings } = this;
    const { pointerKind, terms } = state.run;
    for (const { at, stretch, isInput } of this.outcome.writes) {
      if (at.op === "argument" && at.position > this.summary.parameterCount) continue;
      const place = at.op === "new" && !bindings.made.has(at.id) ? undefined : bindings.place(at, 0);
      if (!place || !forgetStretch(state, place, stretch, isInput ? TAINTED : 0)) continue;
      const [start, end] = [Math.max(stretch[0], 0), stretch[1]];
      const size = end >= ENDLESS ? undefined : end - start;
      state.record(undefined, { ...place, offset: place.offset + start }, { kind: "effect", size, source: undefined });
    }
    for (const { at, value, width } of stores) {
      const shape = shapeOfWidth(width, pointerKind);
      const stored = value === undefined ? state.fresh(shape) : terms.cast(value, shape.kind);
      // Whoever else can reach that object can now reach the local.
      if (at.object.storage.kind === "unknown")
        forEachHeld(stored, POINTER, (atom) => state.run.objects.locate(atom).object.frame && escapeAtom(state, atom));
      pathOf(state).writeInt(at, shape.kind, stored);
    }
  }

  private result(pureResult: Sym | undefined, event: Event): Value | undefined {
    const { state, outcome } = this;
    const { target, type } = this.call.instruction;
    if (target === NO_REGISTER) return undefined;
    if (type.kind !== "int" && type.kind !== "pointer") return pureResult ?? state.freshValue(type);
    const { returns, range } = outcome;
    const named =
      returns && !(pureResult && returns.op === "unknown" && !returns.isInput) ? this.bindings.of(returns) : undefined;
    const value =
      named === undefined ? (pureResult ?? state.fresh(shapeOf(type))) : state.run.terms.cast(named, type.int);
    for (const each of range ? new Set([value, pureResult ?? value]) : []) {
      const [low, high] = [intOf(range![0]), intOf(range![1])];
      const next = state.constraints.assumeRange(each, low, high, true);
      if (next) state.adopt(next, each, low, high, true, event);
      else state.finish("dropped");
    }
    this.subjects.set("end", value);
    return value;
  }
}

export function applySummary(state: State, call: CallEvent, summary: Summary): Applied[] {
  const pureResult = pureResultOf(state, call, summary);
  const choices = choicesOf(state, call, summary, pureResult);
  if (choices.length === 0) state.finish("exited");
  if (choices.length > 1) state.forks++;
  const paths = choices.map((_, index) => (index === 0 ? state : state.fork()));
  const { memoryVersion } = state;
  return choices.map((choice, index) => {
    const path = paths[index]!;
    const others = choices.filter((other) => other !== choice);
    const result = new Application(path, call, summary, choice).run(others, pureResult);
    if (summary.effects.purity !== "none") path.memoryVersion = memoryVersion;
    state.run.statistics.steps += choice.outcome.stores.length >> 2;
    return { state: path, result };
  });
}
