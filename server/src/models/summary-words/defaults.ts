/** What a summary means where its words say nothing. The printer leaves out what these supply. */
import { remember } from "../../support/remember";
import { baseOf, type Datum, heldBy, type Width } from "../datum";
import { bytesOf } from "../join-outcomes";
import type { ResourceKind } from "../resource-kinds";
import { type Effects, ENDLESS, mergeStretches, type Outcome, type Reach, type Stretch } from "../summary";
import { INT } from "./operators";
import { limitsOf, numeral, type Range } from "./ranges";

/** The id that inference gives to the resource in the result, which the words call `new`. */
export const RESULT_ID = "result";

/** No target has larger pointers. */
export const POINTER_SIZE = 8;

export const usualHandleWidth = ({ invalid }: ResourceKind): Width => (invalid === "negative" ? INT : "pointer");

export function usualRange({ returns, acquires }: Pick<Outcome, "returns" | "acquires">): Range | undefined {
  if (returns?.op === "number") return [returns.value, returns.value];
  if (returns?.op === "unknown") return [returns.low, returns.high];
  const base = returns && baseOf(returns);
  const made = base?.op === "new" ? acquires.find(({ id }) => id === base.id) : undefined;
  if (!made) return undefined;
  const least = made.width === "pointer" || made.kind.invalid === "zero" ? 1 : 0;
  return [made.absence ? least - 1 : least, numeral(limitsOf(made.width)[1])];
}

type Marks = { -readonly [K in keyof Reach]: Reach[K] };

/** Gathers may-effects, in the order in which their roots are first named. */
export class EffectsBuilder {
  callsUnknown = false;
  touchesHolds = false;
  private readonly reaches = new Map<Reach["root"], Marks>();

  of(root: Reach["root"]): Marks {
    const none = { isKept: false, isReleased: false, isReturned: false, returnsBeneath: false };
    return remember(this.reaches, root, () => ({ root, writes: [], beneath: [], ...none }));
  }

  write(root: Reach["root"], stretch: Stretch): void {
    this.of(root).writes = mergeStretches([...this.of(root).writes, stretch]);
  }

  reachBeneath(root: Reach["root"], offset: number | "any", isKept: boolean): void {
    const known = new Map(this.of(root).beneath);
    this.of(root).beneath = [...known.set(offset, isKept || known.get(offset) === true)];
  }

  effects(purity: Effects["purity"]): Effects {
    const { callsUnknown, touchesHolds } = this;
    return { reaches: [...this.reaches.values()], callsUnknown, purity, touchesHolds };
  }
}

/** The argument or variable that a pointer comes from, and the offset in that of the first pointer on the way. */
export function originOf(pointer: Datum): { root: Reach["root"]; via?: number | "any" } | undefined {
  const base = baseOf(pointer);
  if (base.op === "argument") return { root: base.position };
  if (base.op === "global") return { root: base.key };
  if (base.op !== "load") return undefined;
  const outer = originOf(base.from);
  return outer && { via: baseOf(base.from) === base.from ? base.offset : "any", ...outer };
}

/** The may-effects of a function that does what its outcomes say and nothing else. */
export function effectsOfOutcomes(outcomes: readonly Outcome[], purity: Effects["purity"]): Effects {
  const builder = new EffectsBuilder();
  const write = (at: Datum, stretch: Stretch) => {
    const origin = originOf(at);
    if (origin?.via !== undefined) builder.reachBeneath(origin.root, origin.via, false);
    else if (origin) builder.write(origin.root, baseOf(at) === at ? stretch : [-ENDLESS, ENDLESS]);
  };
  const mark = (datum: Datum, flag: "isKept" | "isReleased" | "isReturned") => {
    for (const { root, via } of heldBy(datum).flatMap((held) => originOf(held) ?? [])) {
      if (via === undefined) builder.of(root)[flag] = true;
      else if (flag === "isReturned") builder.of(root).returnsBeneath = true;
      else builder.reachBeneath(root, via, true);
    }
  };
  for (const { returns, stores, writes, strings, releases, keeps, holds } of outcomes) {
    for (const { at, offset, width, value } of stores) {
      write(at, [offset, offset + bytesOf(width, POINTER_SIZE)]);
      if (width === "pointer") mark(value, "isKept");
    }
    for (const { at, stretch } of writes) write(at, stretch);
    for (const { at } of strings) write(at, [0, ENDLESS]);
    for (const { what } of releases) mark(what, "isReleased");
    for (const kept of keeps) mark(kept, "isKept");
    if (returns && !("width" in returns && returns.width !== "pointer")) mark(returns, "isReturned");
    builder.touchesHolds ||= holds.length > 0;
  }
  return builder.effects(purity);
}
