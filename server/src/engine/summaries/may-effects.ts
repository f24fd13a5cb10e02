/** Forgets what a function may write beyond the objects that its arguments point to. */
import { ENDLESS, type Reach, type Stretch, type Summary } from "../../models/summary";
import type { CallEvent } from "../checker";
import { contentsOf, forgetRange, loadScalar, locate, reachOf, readCells } from "../memory/access";
import { FAR } from "../memory/cells";
import { isImmutable } from "../memory/contents";
import { invalidate } from "../memory/invalidation";
import type { Location } from "../memory/objects";
import { Origin } from "../memory/origin";
import { Sym } from "../solver/terms";
import type { State } from "../state/state";
import { pointerShape } from "../values/atoms";
import { isTerm, POINTER, type Value } from "../values/value";

/** Makes a stretch unknown, and tells whether it lay in memory that can change. */
export function forgetStretch(state: State, at: Location, [start, end]: Stretch, flags = 0): boolean {
  const old = isImmutable(at.object) ? undefined : contentsOf(state, at.object);
  if (!old || old.lifetime === "ended") return false;
  const from = { ...at, offset: at.offset + Math.max(start, -ENDLESS) };
  const [first, last] = reachOf(state, old, from, Math.min(end, ENDLESS) - Math.max(start, -ENDLESS));
  forgetRange(state, old, start <= -ENDLESS ? -FAR : first, end >= ENDLESS ? FAR : last, flags);
  return true;
}

/** The pointer or handle that is stored at a place. */
function storedAt(state: State, at: Location): Value {
  const { source } = readCells(state, at, 1)[0]!;
  return source instanceof Origin
    ? loadScalar(state, at, 0, pointerShape(state.run.pointerKind))
    : source instanceof Sym
      ? source
      : 0;
}

function valuesOf(state: State, call: CallEvent, summary: Summary, { root }: Reach): Value[] {
  if (typeof root === "string") {
    const object = state.run.objects.knownGlobal(root);
    return object && state.memory.get(object.id) ? [object.address] : [];
  }
  return call.args.slice(root - 1, root > summary.parameterCount ? undefined : root).map(({ value }) => value);
}

export function applyMayEffects(state: State, call: CallEvent, summary: Summary): void {
  const { reaches, callsUnknown, purity } = summary.effects;
  const writable: Value[] = [];
  const readable: Value[] = [];
  const wiped: [Location, Stretch][] = [];
  let disturbs = false;
  for (const reach of reaches) {
    const isGlobal = typeof reach.root === "string";
    const isRest = !isGlobal && reach.root > summary.parameterCount;
    disturbs ||= reach.beneath.length > 0 || (isGlobal && reach.writes.length > 0);
    for (const value of valuesOf(state, call, summary, reach)) {
      const isTouched = reach.isKept || reach.isReleased || reach.writes.length > 0 || reach.beneath.length > 0;
      if (isRest || !isTerm(value)) {
        if (isTouched || reach.isReturned || reach.returnsBeneath) writable.push(value);
        continue;
      }
      if (!(value instanceof Sym) || !(value.flags & POINTER) || state.constraints.truth(value) === false) continue;
      const at = locate(state, value);
      if (isGlobal) for (const stretch of reach.writes) wiped.push([at, stretch]);
      for (const [offset, isKept] of reach.beneath) {
        const held = offset === "any" || at.index ? undefined : storedAt(state, { ...at, offset: at.offset + offset });
        if (held === undefined) readable.push(value);
        else if (isKept) writable.push(held);
        else if (held instanceof Sym && held.flags & POINTER) {
          readable.push(held);
          wiped.push([locate(state, held), [-ENDLESS, ENDLESS]]);
        }
      }
    }
  }
  if (callsUnknown || writable.length + readable.length > 0)
    invalidate(state, { writable, readable, globals: callsUnknown });
  for (const [at, stretch] of wiped) forgetStretch(state, at, stretch);
  if (disturbs) state.disturb();
  if (purity === "none") state.memoryVersion = state.run.nextId();
}
