/**
 * A local `jmp_buf` that is linked where a later `longjmp` will look for it. The engine forgets the link at the first
 * unknown call; but the code that a handler guards leaves the link as it found it.
 */
import type { AssignEvent, CallEvent } from "../../engine/checker";
import type { Location, MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { defineSlot } from "../../engine/tables";
import { instructionsOf } from "../../ir/definitions";
import type { Call, Instruction, IrFunction } from "../../ir/ir";
import { mayRun } from "./callees";
import { setJumpsOf } from "./jumps";
import { type Cell, cellOf, namesSame, ownerOf } from "./places";

interface Handler {
  readonly target: MemoryObject;
  readonly at: Location;
  readonly link: Cell;
  readonly spelled: string;
  /** The calls within which it was linked. */
  readonly by: readonly Call[];
}

const NONE: readonly Handler[] = [];
const handlers = defineSlot("linked handlers", NONE, (all) => all.map(({ target }) => target.id).join());

function drop(path: Path, isDropped: (handler: Handler) => boolean): Handler[] {
  const all = path.getSlot(handlers);
  const dropped = all.filter(isDropped);
  if (dropped.length > 0)
    path.setSlot(handlers, dropped.length === all.length ? NONE : all.filter((one) => !dropped.includes(one)));
  return dropped;
}

function isJumpBuffer({ storage }: MemoryObject): boolean {
  if (storage.kind !== "local") return false;
  const { fn } = storage.frame;
  return setJumpsOf(fn).some(({ args }) => args[0] && ownerOf(fn, args[0].value) === storage.local);
}

function relinks(path: Path, fn: IrFunction, step: Instruction, link: Cell): boolean {
  const matches = (fn: IrFunction, step: Instruction) => step.op === "store" && namesSame(cellOf(fn, step), link);
  return step.op === "call" ? mayRun(path.analysis, fn, step, { matches, unseen: () => false }) : matches(fn, step);
}

export function watchHandlers(path: Path, { instruction, assigned, location: at }: AssignEvent): void {
  if (!at || instruction.op !== "store" || assigned.type.kind !== "pointer") return;
  const { fn } = path.frame;
  const target = path.locate(assigned.value)?.object;
  if (path.getSlot(handlers) !== NONE) drop(path, ({ link }) => namesSame(link, cellOf(fn, instruction)));
  const owner = target?.frame;
  if (!owner || !isJumpBuffer(target) || (at.object.frame && owner.encloses(at.object.frame))) return;
  const link = cellOf(fn, instruction);
  // A function that never unlinks it leaves that to code out of sight, or never jumps again.
  if (instructionsOf(owner.fn).filter((step) => relinks(path, owner.fn, step, link)).length < 2) return;
  const spelled = path.describe(instruction.placeSite, "a caller's memory");
  const by: Call[] = [];
  for (let { frame } = path; frame !== owner && frame.parent; frame = frame.parent) by.push(frame.call!);
  path.setSlot(handlers, [...path.getSlot(handlers), { target, at, link, spelled, by }]);
}

/** A callee that was not followed may be the one that unlinks. */
export function passHandlers(path: Path, { instruction }: CallEvent): void {
  if (path.getSlot(handlers) === NONE) return;
  drop(path, ({ link, by }) => !by.includes(instruction) && relinks(path, path.frame.fn, instruction, link));
}

/** Whoever jumps may have unlinked the handler first. */
export function forgetHandlers(path: Path): void {
  drop(path, () => true);
}

/** The handlers of the function that is returning. */
export function takeHandlers(path: Path): readonly Handler[] {
  return drop(path, ({ target }) => target.frame === path.frame);
}
