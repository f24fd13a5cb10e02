/** A summary takes it that memory which it reaches by different ways is different memory. At a call, that may not be so. */
import { sizeOf } from "../../frontend/types";
import { baseOf, type Datum, keyOfDatum, pointersTo } from "../../models/datum";
import { bytesOf } from "../../models/join-outcomes";
import { ENDLESS, mergeStretches, type Reach, type Stretch, type Summary } from "../../models/summary";
import { remember } from "../../support/remember";
import type { CallEvent } from "../checker";
import { forEachHeldInCells } from "../memory/escape";
import type { Location, MemoryObject } from "../memory/objects";
import type { State } from "../state/state";
import { POINTER } from "../values/value";
import { Bindings } from "./bindings";

/** One way to an object, and what the function does by that way. */
interface Access {
  readonly at: Datum;
  /** The bytes whose old or new value an outcome tells of. */
  told: Stretch[];
  written: Stretch[];
}

const WHOLE: Stretch = [-ENDLESS, ENDLESS];
const known = new WeakMap<Summary, readonly Access[]>();

const datumOf = ({ root }: Reach): Datum =>
  typeof root === "number" ? { op: "argument", position: root } : { op: "global", key: root };

function accessesOf({ effects, outcomes, parameterCount }: Summary, pointerSize: number): Access[] {
  const all = new Map<string, Access>();
  const of = (at: Datum) => remember(all, keyOfDatum(at), () => ({ at, told: [], written: [] }));
  const read = (datum: Datum | undefined): void => {
    if (datum?.op === "load") {
      of(datum.from).told.push([datum.offset, datum.offset + bytesOf(datum.width, pointerSize)]);
      read(datum.from);
    }
    if (datum && "left" in datum) read(datum.left);
    if (datum && "right" in datum) read(datum.right);
  };
  for (let position = 1; position <= parameterCount; position++) of({ op: "argument", position });
  for (const reach of effects.reaches) of(datumOf(reach)).written.push(...(reach.isReleased ? [WHOLE] : reach.writes));
  for (const { cases, returns, stores, writes, releases } of outcomes) {
    for (const { when } of cases) for (const condition of when) read(condition.of);
    read(returns);
    for (const { at, offset, width, value } of stores) {
      const stretch = [offset, offset + bytesOf(width, pointerSize)] as const;
      of(at).told.push(stretch);
      of(at).written.push(stretch);
      [at, value].forEach(read);
    }
    for (const { at, stretch } of writes) of(at).written.push(stretch);
    for (const { what } of releases) read(what);
    for (const { what } of releases) if (what.op === "load" && what.width === "pointer") of(what).written.push(WHOLE);
  }
  return [...all.values()]
    .filter(({ at }) => at.op !== "new" && at.op !== "errno")
    .map(({ at, told, written }) => ({ at, told: mergeStretches(told), written: mergeStretches(written) }));
}

interface Placed extends Access {
  readonly place: Location;
  /** All that it may look at or write. */
  readonly used: readonly Stretch[];
}

function collide(writer: Placed, other: Placed): boolean {
  const [own, { object, index, offset }] = [writer.place, other.place];
  if (writer === other || own.object !== object) return false;
  const by = offset - own.offset;
  return writer.written.some(([start, end]) =>
    other.used.some(([from, to]) => index !== own.index || (start < to + by && from + by < end)),
  );
}

/** The objects that the path knows `first` to lead to, and those themselves. */
function closureOf(state: State, first: readonly MemoryObject[]): Set<MemoryObject> {
  const found = new Set(first);
  for (const object of found) for (const next of heldIn(state, object)) found.add(next);
  return found;
}

function heldIn({ memory, run }: State, object: MemoryObject): MemoryObject[] {
  const contents = memory.get(object.id);
  const held: MemoryObject[] = [];
  if (contents && contents.flags & POINTER)
    forEachHeldInCells(contents.cells, POINTER, (atom) => held.push(run.objects.locate(atom).object));
  return held;
}

/** Whether the function may write, through the pointers in one object, what it also knows by another way. */
function collidesBeneath(state: State, bindings: Bindings, reach: Reach, all: readonly Placed[]): boolean {
  const root = datumOf(reach);
  const start = all.find(({ at }) => keyOfDatum(at) === keyOfDatum(root))?.place.object;
  if (!start) return false;
  return reach.beneath.some(([offset]) => {
    const isThisWay = (it: Datum) =>
      it.op === "load" &&
      keyOfDatum(baseOf(it.from)) === keyOfDatum(root) &&
      (offset === "any" || it.offset === offset);
    const others = all.filter(({ at, told }) => told.length > 0 && !pointersTo(at).some(isThisWay));
    if (others.length === 0) return false;
    const first =
      offset === "any"
        ? heldIn(state, start)
        : [bindings.place({ op: "load", from: root, offset, width: "pointer" }, 0)?.object ?? []].flat();
    const beneath = closureOf(state, first);
    const parents = offset === "any" ? new Set([start, ...beneath]) : beneath;
    return others.some(({ place: { object } }) => beneath.has(object) || object.isReachedThrough(parents));
  });
}

function overlaps(state: State, call: CallEvent, summary: Summary): boolean {
  if (summary.effects.purity !== "none") return false;
  const { objects, target } = state.run;
  const bindings = new Bindings(state, call);
  const all = remember(known, summary, () => accessesOf(summary, target.pointerSize)).flatMap((access): Placed | [] => {
    const { at, told, written } = access;
    const type = at.op === "argument" ? call.args[at.position - 1]?.type : undefined;
    const isApart = at.op === "global" ? !objects.knownGlobal(at.key) : type !== undefined && type.kind !== "pointer";
    const place = isApart ? undefined : bindings.place(at, 0);
    if (!place) return [];
    const pointee: Stretch[] = type?.kind === "pointer" ? [[0, sizeOf(type.pointee) || 1]] : [];
    return { ...access, place, used: [...told, ...written, ...pointee] };
  });
  return (
    all.some((writer) => all.some((other) => collide(writer, other))) ||
    summary.effects.reaches.some((reach) => reach.beneath.length > 0 && collidesBeneath(state, bindings, reach, all))
  );
}

const blunted = new WeakMap<Summary, Summary>();

/** What holds of the summary at this call: where memory overlaps, its effects alone. */
export function validPartOf(state: State, call: CallEvent, summary: Summary): Summary {
  if (summary.outcomes.length === 0 || !overlaps(state, call, summary)) return summary;
  return remember(blunted, summary, () => ({ ...summary, outcomes: [], isComplete: false }));
}
