/** Reports that rest on the shape of linked data, which the engine sees as separate objects. */
import type { Location, Objects } from "../../engine/memory/objects";
import { Sym } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { POINTER } from "../../engine/values/value";
import { type Node, sourceOf } from "../path/history";
import type { Relevance } from "../path/relevance";
import { Slice } from "../path/slice";

/**
 * A pointer was read from the heap or from a caller's memory, though the path had stored, through a pointer that it
 * found in memory, to something of the same type. In a linked structure those are often the same place.
 */
export function restsOnDistinctPointers({ data, history }: Relevance): boolean {
  for (const load of data.direct) {
    const { instruction, location, time } = load.event;
    if (instruction.op !== "load" || instruction.type.kind !== "pointer" || !location || load.part) continue;
    const isUnknown = load.value instanceof Sym && load.value.op === "atom" && meaningOf(load.value).kind === "content";
    if (!isUnknown && location.object.storage.kind !== "unknown" && location.object.storage.kind !== "global") continue;
    let mayBeStale = false;
    for (let i = time - 1; i >= 0; i--) {
      const earlier = history.nodes[i]!.event;
      const step = earlier.instruction;
      if (!earlier.location || (step.op !== "store" && step.op !== "load")) continue;
      const { object, offset } = earlier.location;
      if (object === location.object && offset === location.offset) {
        if (mayBeStale) return true;
        if (step.op === "store") break;
      } else if (
        step.op === "store" &&
        step.type.kind === "pointer" &&
        object.storage.kind === "unknown" &&
        object.storage.parent
      ) {
        const [a, b] = [step.type.pointee, instruction.type.pointee];
        const isSameType = a.kind === "record" && b.kind === "record" && a.record === b.record;
        mayBeStale ||= isSameType && (!step.field || step.field === instruction.field);
      }
    }
  }
  return false;
}

/** The path assumed that the bug's object is the same as another, but went on to treat them as two. */
export function restsOnEqualPointers({ finding, history, tracked, data }: Relevance): boolean {
  const { objects } = finding.run;
  const concerned = [finding.details.subject, ...tracked.map(({ value }) => value)].flatMap((value) =>
    value instanceof Sym && value.flags & POINTER ? objects.locate(value).object : [],
  );
  const read = [...data.direct].map(({ event }) => event.location?.object);
  return history.decisions.some(({ value, isAssumption }) => {
    if (!isAssumption || !(value instanceof Sym) || (value.op !== "eq" && value.op !== "ne")) return false;
    const { left, right } = value;
    if (!(left instanceof Sym && right instanceof Sym && left.flags & right.flags & POINTER)) return false;
    const sides = [objects.locate(left).object, objects.locate(right).object];
    const isOurs = sides.some(
      (object) => read.includes(object) || (object.storage.kind !== "unknown" && concerned.includes(object)),
    );
    return isOurs && finding.constraints.truth(value) === (value.op === "eq");
  });
}

/** A link was found null in one node, and the path has moved it to another, as the rotation of a tree does. */
export function restsOnRelinking({ data, history }: Relevance, decisive: Node): boolean {
  const relinks = history.nodes
    .slice(decisive.time)
    .filter(
      ({ event: { instruction, location } }) =>
        instruction.op === "store" &&
        instruction.type.kind === "pointer" &&
        location?.object.storage.kind === "unknown",
    );
  const movesNull = (node: Node): boolean =>
    data.direct.has(node) &&
    node.value instanceof Sym &&
    node.value.op === "atom" &&
    meaningOf(node.value).kind === "content";
  return relinks.length > 1 && relinks.some(movesNull);
}

/** The release happened because a count reached zero, although this very path had raised that count. */
export function restsOnReferenceCount({ finding, history }: Relevance): boolean {
  const { released } = finding.details;
  const release =
    released &&
    history.nodes.findLast(({ event }) => event.frame === released.frame && event.instruction.site === released.site);
  for (let guard = release?.controller; guard; guard = guard.controller) {
    if (!guard.isAssumption) continue;
    const tested = new Slice(history, finding.run.objects);
    tested.addInputs(guard);
    for (const read of tested.nodes) {
      const counter =
        read.event.instruction.op === "load"
          ? read.event.location
          : atomicallyChanged(read, /sub|add/, finding.run.objects);
      const isRaised = (node: Node): boolean => {
        const at =
          node.time < read.time
            ? (incremented(node) ?? atomicallyChanged(node, /add/, finding.run.objects))
            : undefined;
        return at?.object === counter!.object && at.offset === counter!.offset;
      };
      if (counter && history.nodes.some(isRaised)) return true;
    }
  }
  return false;
}

function incremented(node: Node): Location | undefined {
  const { instruction, location } = node.event;
  const source = instruction.op === "store" ? sourceOf(node, instruction.value)?.event.instruction : undefined;
  return source?.op === "arithmetic" && source.operator === "add" ? location : undefined;
}

function atomicallyChanged(node: Node, operation: RegExp, objects: Objects): Location | undefined {
  const call = node.detail("call");
  const name = call?.callee?.name ?? "";
  return /atomic|^__sync/.test(name) && operation.test(name) && call!.args[0] instanceof Sym
    ? objects.locate(call!.args[0])
    : undefined;
}
