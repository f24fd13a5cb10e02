/** What a call may do to the pointers that it is given, by its summary, its model or its declaration. Each gives what the result may point to. */
import { withoutBuiltinPrefix } from "../../engine/config";
import { hasAttribute } from "../../engine/execution/declarations";
import { firstPrinted } from "../../engine/execution/opaque-calls";
import { CONST, sizeOf } from "../../frontend/types";
import type { Call, FunctionRef } from "../../ir/ir";
import type { Effect } from "../../models/behaviours";
import type { Catalogue } from "../../models/catalogue";
import { indexOf, type Model } from "../../models/model";
import { type Effects, ENDLESS } from "../../models/summary";
import type { Footprint } from "./footprint";
import { AT_START, type Base, include, moved, NOWHERE, type Pointers, type Spread } from "./pointers";

export interface Given {
  readonly call: Call;
  readonly args: readonly Pointers[];
  /** The value of the argument at a position, if it is written as a number. */
  readonly constantAt: (position: number) => number | undefined;
}

const union = (all: readonly Pointers[]): Pointers => {
  const result = new Map<Base, Spread>();
  for (const each of all) include(result, each);
  return result;
};

const inside = (pointers: Pointers): Pointers => moved(pointers, 0, ENDLESS);

export function bySummary(footprint: Footprint, { args }: Given, effects: Effects, parameterCount: number): Pointers {
  const results = [footprint.elsewhere];
  footprint.callsUnknown ||= effects.callsUnknown;
  footprint.touchesHolds ||= effects.touchesHolds;
  footprint.weaken(effects.purity);
  for (const reach of effects.reaches) {
    const { root } = reach;
    const pointers =
      typeof root === "string"
        ? new Map([[footprint.bases.of(root), AT_START]])
        : union(args.slice(root - 1, root > parameterCount ? undefined : root));
    for (const stretch of reach.writes) footprint.write(pointers, stretch);
    if (reach.writes.length > 0) footprint.put(pointers, footprint.elsewhere);
    if (reach.isKept) footprint.expose(pointers);
    if (reach.isReleased) footprint.release(pointers);
    if (reach.isReturned) results.push(moved(pointers, -ENDLESS, ENDLESS));
    if (reach.returnsBeneath) results.push(footprint.load(pointers));
    for (const [offset, isKept] of reach.beneath) {
      const held = footprint.load(pointers, offset === "any" ? undefined : offset);
      footprint.wipe(held);
      if (isKept) footprint.expose(held, true);
    }
  }
  // What it keeps, it may have stored in a local of the caller's.
  const kept = effects.reaches.flatMap(
    ({ root, isKept }) => (isKept && typeof root === "number" && args[root - 1]) || [],
  );
  for (const { root, writes } of kept.length > 0 ? effects.reaches : []) {
    const output = typeof root === "number" && writes.length > 0 ? args[root - 1] : undefined;
    if (output) footprint.put(output, inside(union(kept)));
  }
  return union(results);
}

function writtenBytes({ call, constantAt }: Given, model: Model, position: number): number {
  const { writes, isWide } = model.args[position - 1] ?? {};
  const type = call.args[indexOf(model, position)]?.type;
  if (writes?.kind === "object")
    return (type?.kind === "pointer" && type.pointee.kind !== "void" && sizeOf(type.pointee)) || ENDLESS;
  if (isWide) return ENDLESS;
  if (writes?.kind === "fixed") return writes.count;
  if (writes?.kind !== "product") return ENDLESS;
  return Math.min(
    ENDLESS,
    writes.positions.reduce((all, at) => all * (constantAt(indexOf(model, at) + 1) ?? ENDLESS), 1),
  );
}

/** The effects that write through pointers which they find in their arguments. */
const DEEP_EFFECTS: readonly unknown[] = ["separate", "nextToken", "readVector", "readMessage"] satisfies Effect[];
const COPIES: readonly unknown[] = ["copyMemory", "copyMemoryToEnd", "copyMemoryBackward"] satisfies Effect[];

export function byModel(footprint: Footprint, given: Given, model: Model, models: Catalogue): Pointers {
  const { call, args } = given;
  const { result, effect, traits = [] } = model;
  const at = (position: number) => args[indexOf(model, position)] ?? NOWHERE;
  const onlyReads = model.isStringFunction && !result?.errno && result?.kind !== "allocated";
  footprint.weaken(result?.isPure || typeof effect === "object" ? "const" : onlyReads ? "pure" : "none");
  footprint.callsUnknown ||= model.callsBack === true;
  for (let position = 1; indexOf(model, position) < args.length; position++) {
    const role = model.args[position - 1] ?? model.rest ?? {};
    const [pointers, { type }] = [at(position), call.args[indexOf(model, position)]!];
    const step = role.resource;
    const isHold = step !== undefined && models.kind(step.kind)?.form === "hold";
    if (role.writes || (effect === "scan" && position > model.args.length)) {
      footprint.write(pointers, [0, writtenBytes(given, model, position)]);
      if (type.kind === "pointer" && type.pointee.kind === "pointer") {
        footprint.put(pointers, footprint.elsewhere);
        // As the end that `strtol` gives; in memory that outlives the call, it keeps nothing alive.
        footprint.put(new Map([...pointers].filter(([{ root }]) => typeof root === "object")), inside(at(1)));
      }
    }
    if (role.isKept || traits.includes("opensOnMemory")) footprint.expose(pointers, true);
    if (step?.action === "release") footprint.release(pointers);
    if (step?.action === "adopt" || step?.action === "keep" || traits.includes("reopensStream"))
      footprint.expose(pointers);
    if (step?.action === "release" && result?.kind === "allocated") footprint.expose(footprint.load(pointers));
    if (DEEP_EFFECTS.includes(effect) && position <= 3) footprint.wipe(pointers);
    footprint.touchesHolds ||= isHold;
  }
  if (traits.includes("readsLine") || traits.includes("sends"))
    footprint.expose(footprint.load(at(traits.includes("sends") ? 2 : 1)));
  if (COPIES.includes(effect)) {
    const [to, from] = effect === "copyMemoryBackward" ? [2, 1] : [1, 2];
    const source = call.args[indexOf(model, from)]?.writtenType;
    if (source?.kind !== "pointer" || source.pointee.kind !== "int") footprint.put(at(to), footprint.load(at(from)));
  }
  if (result?.kind === "argument") return union([at(result.position), footprint.elsewhere]);
  const pointsInside =
    call.type.kind === "pointer" && result?.kind !== "allocated" && !result?.resource && !traits.includes("lends");
  const searched = effect === "separate" ? footprint.load(at(1)) : at(1);
  return union([pointsInside ? inside(searched) : NOWHERE, footprint.elsewhere]);
}

export function byDeclaration(footprint: Footprint, { call, args }: Given, callee: FunctionRef | undefined): Pointers {
  const name = withoutBuiltinPrefix(callee?.name ?? "");
  const hasPointers = call.args.some(({ type }) => type.kind !== "int" && type.kind !== "float");
  const isConst = callee && (hasAttribute(callee, "const") || (name !== callee.name && !hasPointers));
  if (isConst || (callee && hasAttribute(callee, "pure"))) {
    footprint.weaken(isConst ? "const" : "pure");
    return union([footprint.elsewhere, ...args.map(inside)]);
  }
  const { parameters } = call.calleeType;
  const takesCallback = call.args.some(({ type }) => type.kind === "pointer" && type.pointee.kind === "function");
  const isLibrary = callee?.isSystem === true && !takesCallback;
  footprint.weaken("none");
  footprint.callsUnknown ||= !isLibrary;
  args.slice(0, firstPrinted(callee)).forEach((pointers, index) => {
    const type = parameters[index] ?? call.args[index]!.type;
    const pointee = type.kind === "pointer" ? type.pointee : undefined;
    const isPlain = (pointee ?? type).kind === "int" || (pointee ?? type).kind === "float";
    if (pointee && pointee.qualifiers & CONST) {
      if (!isPlain) footprint.expose(footprint.load(pointers), true);
      if (pointee.kind === "void" && !isLibrary) footprint.expose(pointers);
    } else if (!isPlain) {
      footprint.expose(pointers, true);
    } else {
      if (pointee) footprint.write(pointers, [0, ENDLESS]);
      if (!isLibrary) footprint.expose(pointers);
    }
  });
  return footprint.elsewhere;
}
