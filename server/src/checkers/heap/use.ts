/** Uses of a block that has been freed, or that has no bytes. */
import type { AccessEvent, CallEvent, ReturnEvent } from "../../engine/checker";
import type { MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Sym } from "../../engine/solver/terms";
import { defineSlot } from "../../engine/tables";
import type { Expression } from "../../engine/values/value";
import type { Site } from "../../ir/ir";
import type { Deed } from "../resources/ownership";
import { blocks, releaseOf } from "./blocks";
import { mallocCheck } from "./checks";
import { containerOf } from "./inner-pointers";

export interface Dangling {
  readonly pointer: Expression;
  readonly subject: Sym;
  readonly released: Deed;
}

function mayBeBlock({ storage }: MemoryObject): boolean {
  return storage.kind === "heap" || storage.kind === "unknown";
}

export function danglingOf(path: Path, pointer: Expression): Dangling | undefined {
  if (pointer.type.kind !== "pointer") return undefined;
  const object = path.locate(pointer.value)?.object;
  if (!object || !mayBeBlock(object) || path.mustBeZero(pointer)) return undefined;
  const subject = containerOf(path, object.address);
  const block = path.get(blocks, subject);
  const released = block && !block.isHeld ? releaseOf(path, block) : undefined;
  return released && !path.mustBeZero(subject) ? { pointer, subject, released } : undefined;
}

function failUse(path: Path, { pointer, subject, released }: Dangling, site: Site | undefined, use: string): void {
  const by = /free/.test(released.by) ? "" : ` by \`${released.by}\``;
  path.fail(`${path.describe(site, "Memory")} is ${use} after it was freed${by} on ${path.lineOf(released)}`, {
    check: mallocCheck,
    title: "Use after free",
    cwe: 416,
    track: pointer,
    subject,
    released,
  });
}

export function checkAccess(path: Path, { location, pointer, instruction }: AccessEvent): void {
  if (!location || !mayBeBlock(location.object)) return;
  const subject = containerOf(path, location.object.address);
  const block = path.get(blocks, subject);
  if (!block) return;
  const released = block.isHeld ? undefined : releaseOf(path, block);
  if (released) return failUse(path, { pointer, subject, released }, instruction.pointerSite, "used");
  if (!block.isEmpty || !block.allocated) return;
  const { allocated } = block;
  path.fail(
    `${path.describe(instruction.pointerSite, "A block")} is used, but \`${allocated.by}\` on ${path.lineOf(allocated)} allocated zero bytes for it`,
    { check: mallocCheck, title: "Use of a block of no bytes", cwe: 131, track: pointer, subject },
  );
}

/** Where the callers are in sight, what they do with the pointer tells whether it is used, freed again or dropped. */
export function checkReturn(path: Path, { returned }: ReturnEvent): void {
  if (path.frame.parent || path.frame.fn.ref.isStatic) return;
  const dangling = returned && danglingOf(path, returned);
  if (dangling) failUse(path, dangling, returned.site, "returned");
}

/**
 * Freed memory on its way into a function with a body. If the call is followed, the body shows whether that is a use,
 * a second free or harmless; if not, it counts as a use.
 */
const passed = defineSlot<Dangling | undefined>("freed argument", undefined, (it) => `${it?.subject.id ?? ""}`);

export function checkArgument(path: Path, call: CallEvent, dangling: Dangling): void {
  if (call.body) path.setSlot(passed, dangling);
  else failUse(path, dangling, dangling.pointer.site, `passed to ${call.name ? `\`${call.name}\`` : "a function"}`);
}

export function followArguments(path: Path): void {
  if (path.getSlot(passed)) path.setSlot(passed, undefined);
}

export function checkUnfollowedArguments(path: Path, call: CallEvent): void {
  const dangling = call.body && path.getSlot(passed);
  if (dangling) failUse(path, dangling, dangling.pointer.site, `passed to \`${call.name}\``);
}
