/** What can be wrong with the pointer that is freed. */
import type { CallEvent } from "../../engine/checker";
import type { Location, MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Sym } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { type Expression, isTerm } from "../../engine/values/value";
import type { Resource } from "../resources/record";
import { mallocCheck } from "./checks";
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

/** The block that a pointer which is about to be freed leads to. One that cannot lead to any ends the path. */
export function blockAt(path: Path, call: CallEvent, pointer: Expression): Sym | undefined {
  const at = isTerm(pointer.value) && !path.mustBeZero(pointer) ? path.locate(pointer.value) : undefined;
  if (!at) return undefined;
  const subject = containerOf(path, at.object.address);
  const object = subject === at.object.address ? at.object : path.locate(subject)!.object;
  const offHeap = describeOffHeap(path, object, pointer);
  if (!offHeap) return object.storage.kind === "absolute" ? undefined : subject;
  const details = { check: mallocCheck, title: "Free of memory not on the heap", cwe: 590, track: pointer };
  return void path.fail(`${given(path, call, pointer)}, which points to ${offHeap} and not to a heap block`, details);
}

/** A foreign pointer may lie inside its block, as with `container_of`, but not before it. */
export function liesInside(path: Path, { value }: Expression): boolean {
  const at = path.locate(value)!;
  return at.index !== undefined || at.offset > 0;
}

/** Ends the path if the pointer is not that to the start of the block. */
export function checkStart(path: Path, call: CallEvent, pointer: Expression, subject: Sym, block: Resource): void {
  const { acquired, isRewound } = block;
  const at = path.locate(pointer.value)!;
  const offset = isRewound ? undefined : describeOffset(path, at, at.object.address !== subject);
  if (!offset || !acquired) return;
  const source = `\`${acquired.by}\` allocated on ${path.lineOf(acquired)}`;
  const details = { check: mallocCheck, title: "Free of an inner pointer", cwe: 761, track: pointer, subject };
  path.fail(`${given(path, call, pointer)}, which points ${offset} the start of the block that ${source}`, details);
}

function given(path: Path, call: CallEvent, pointer: Expression): string {
  return `\`${call.name}\` is given ${path.describe(pointer, "a pointer")}`;
}
