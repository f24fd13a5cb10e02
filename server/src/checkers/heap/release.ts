/** Freeing, and all that can be wrong with it. */
import type { CallEvent } from "../../engine/checker";
import type { Location, MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Sym } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { type Expression, isTerm } from "../../engine/values/value";
import { deedOf, removeCallRepair } from "../resources/ownership";
import { type Block, blocks, type Family, FOREIGN_BLOCK, releaseOf } from "./blocks";
import { mallocCheck, mismatchCheck } from "./checks";
import { containerOf, lenders } from "./inner-pointers";

function isFunctionPointer(address: Sym): boolean {
  const meaning = address.op === "atom" ? meaningOf(address) : undefined;
  const holder =
    meaning?.kind === "content" ? meaning.origin.object : meaning?.kind === "parameter" ? meaning.local : undefined;
  return holder?.type?.kind === "pointer" && holder.type.pointee.kind === "function";
}

/** What the object is, if it cannot be a heap block. */
function describeOffHeap(path: Path, object: MemoryObject, pointer: Expression): string | undefined {
  const { storage, name } = object;
  switch (storage.kind) {
    case "local":
      if (!name) return "a compound literal on the stack";
      return `the ${storage.local.isParameter ? "parameter" : "local variable"} \`${name}\``;
    case "global":
      if (!name) return "a static compound literal";
      return `the ${storage.global.linkage === "local" ? "static" : "global"} variable \`${name}\``;
    case "alloca":
      return "memory from `alloca`, on the stack";
    case "string":
      return "a string literal";
    case "function":
      return `the function \`${storage.callee.name}\``;
    case "label":
      return "a label";
    case "absolute":
      return typeof pointer.value === "object" ? undefined : `the fixed address ${path.show(pointer.value)}`;
    case "unknown": {
      const lender = path.get(lenders, object.address);
      if (lender) return `the C library's own storage, from \`${lender.by}\` on ${path.lineOf(lender)},`;
      return isFunctionPointer(object.address) ? "a function" : undefined;
    }
    case "heap":
      return undefined;
  }
}

/** How far from the start of its object the location surely is, in words. */
function describeOffset(path: Path, { index, offset }: Location, isFromSearch: boolean): string | undefined {
  if (isFromSearch) return !index && offset > 0 ? "past" : undefined;
  if (index) return path.truth(path.advance(index, offset)) ? "away from" : undefined;
  const bytes = Math.abs(offset);
  return offset === 0 ? undefined : `${bytes} byte${bytes === 1 ? "" : "s"} ${offset > 0 ? "past" : "before"}`;
}

function belongsTo(block: Family, family: Family, releaser: string): boolean {
  return block.name === family.name || block.releasers.some(({ name }) => name === releaser);
}

export interface Releasable {
  readonly object: MemoryObject;
  readonly block: Block;
}

/**
 * The block that a call is about to release. Undefined if there is none to speak of, or if the call is wrong, which
 * ends the path. With no `family`, the call may take any block.
 */
export function blockToRelease(
  path: Path,
  call: CallEvent,
  pointer: Expression,
  family: Family | undefined,
): Releasable | undefined {
  const at = isTerm(pointer.value) && !path.mustBeZero(pointer) ? path.locate(pointer.value) : undefined;
  if (!at) return undefined;
  const subject = containerOf(path, at.object.address);
  const object = subject === at.object.address ? at.object : path.locate(subject)!.object;
  const given = () => `\`${call.name}\` is given ${path.describe(pointer, "a pointer")}`;
  const offHeap = describeOffHeap(path, object, pointer);
  if (offHeap) {
    const details = { check: mallocCheck, title: "Free of memory not on the heap", cwe: 590, track: pointer };
    return void path.fail(`${given()}, which points to ${offHeap} and not to a heap block`, details);
  }
  if (object.storage.kind === "absolute" || path.mustBeZero(subject)) return undefined;

  const block = path.get(blocks, subject) ?? FOREIGN_BLOCK;
  const { allocated } = block;
  // A foreign pointer may lie inside its block, as with `container_of`, but not before it.
  if (!allocated && (at.index || at.offset > 0)) return void path.escape(pointer.value);
  const released = releaseOf(path, block);
  if (released) {
    const how = block.isHeld
      ? `handed over to \`${released.by}\``
      : block.released
        ? "freed"
        : `freed by \`${released.by}\``;
    return void path.fail(
      `${path.describe(pointer, "Memory")} is freed twice: it was already ${how} on ${path.lineOf(released)}`,
      {
        check: mallocCheck,
        title: "Double free",
        cwe: 415,
        track: pointer,
        subject,
        released,
        repair: removeCallRepair(path, call, released),
      },
    );
  }
  if (!allocated) return { object, block };

  const source = () => `\`${allocated.by}\` allocated on ${path.lineOf(allocated)}`;
  const offset = block.isRewound ? undefined : describeOffset(path, at, object !== at.object);
  if (offset) {
    const details = { check: mallocCheck, title: "Free of an inner pointer", cwe: 761, track: pointer, subject };
    return void path.fail(`${given()}, which points ${offset} the start of the block that ${source()}`, details);
  }
  if (family && block.family && !belongsTo(block.family, family, call.name)) {
    const right = block.family.releasers[0];
    const advice = right ? `it must be released with \`${right.name}\`` : `it belongs to \`${block.family.name}\``;
    path.report(`${given()}, which ${source()}; ${advice}`, { check: mismatchCheck, track: pointer, subject });
  }
  return { object, block };
}

export function markFreed(path: Path, call: CallEvent, pointer: Expression, { object, block }: Releasable): void {
  path.set(blocks, object.address, { ...block, isOwned: false, resize: undefined, released: deedOf(path, call) });
  path.note(object.address, () => `\`${call.name}\` frees ${path.describe(pointer, "the memory")}`);
  path.discard(object);
}

export function free(path: Path, call: CallEvent, index: number, family: Family | undefined): false | void {
  const pointer = call.args[index];
  if (!pointer) return false;
  const releasable = blockToRelease(path, call, pointer, family);
  if (releasable) markFreed(path, call, pointer, releasable);
}

/** The callee takes the block over, and keeps it alive. */
export function hold(path: Path, call: CallEvent, index: number, family: Family): void {
  const pointer = call.args[index];
  const releasable = pointer && blockToRelease(path, call, pointer, family);
  if (!releasable) return;
  const { object, block } = releasable;
  path.set(blocks, object.address, { ...block, isOwned: false, isHeld: true, released: deedOf(path, call) });
  path.note(object.address, () => `\`${call.name}\` takes over ${path.describe(pointer, "the memory")}`);
}
