/** Pointers that library functions return: into a block of the caller's, or to storage of their own. */
import type { CallEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { HANDLE, type Value } from "../../engine/values/value";
import { byTrait, objectAt } from "../resources/arguments";
import { type Deed, deedOf } from "../resources/deeds";

/** The block that a search has found something in, by the search's result. */
const containers = defineTable<Sym>({ name: "found in", summary: () => "" });

/** The call that lent the library's own storage, by its result. */
export const lenders = defineTable<Deed>({ name: "library storage", summary: () => "" });

/** The address of the block that holds what `address` points to. */
export function containerOf(path: Path, address: Sym): Sym {
  return path.get(containers, address) ?? address;
}

/** Whether a result of a search is still held, through which the program may get back to the block. */
export function isHeldFromWithin(path: Path, block: Sym): boolean {
  return path
    .entries(containers)
    .some(([inner, outer]) => outer === block && path.truth(inner) !== false && path.isObservable(inner));
}

/** Whether a search has given a pointer into the block. */
export function isSearched(path: Path, block: Sym): boolean {
  return path.entries(containers).some(([, outer]) => outer === block);
}

function finds(path: Path, call: CallEvent, result: Value | undefined): void {
  const searched = objectAt(path, call, 0);
  if (!searched || !(result instanceof Sym) || path.locate(result)?.object === searched) return;
  const block = containerOf(path, searched.address);
  if (block.flags & HANDLE) path.set(containers, result, block);
}

function lends(path: Path, call: CallEvent, result: Value | undefined): void {
  if (result instanceof Sym) path.set(lenders, result, deedOf(path, call));
}

/** A pointer that is written to a pipe or a queue goes to whoever reads it. */
function sends(path: Path, { args: [, message] }: CallEvent): void {
  const at = message && path.locate(message.value);
  if (at?.object.frame && path.flagsAt(at) & HANDLE) path.escape(message!.value);
}

export const innerPointers = byTrait({ finds: { after: finds }, lends: { after: lends }, sends: { after: sends } });
