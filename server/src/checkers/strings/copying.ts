/** The functions that fill, copy and concatenate. All write through their first argument. */
import type { Term } from "../../engine/solver/terms";
import { TAINTED } from "../../engine/values/value";
import type { NamedSize } from "../../models/behaviours";
import { intKind } from "../../support/int";
import { isOpenEnded, noteCut } from "../bounds/cut-lengths";
import type { LibraryCall } from "../library/call";
import { noteTaint } from "../taint/notes";
import { confined, freshLength, terminate, writeUnknown } from "./writing";

/** Copies `count` characters from the argument `from` to `skipped` characters into the argument `to`. */
function copyCharacters(call: LibraryCall, to: number, skipped: Term, from: number, count: Term | undefined): void {
  const { path } = call;
  const pointer = call.advanced(to, skipped);
  const [target, source] = [pointer === undefined ? undefined : path.locate(pointer), call.place(from)];
  if (!target || count === 0) return;
  const bytes = confined(call, to, call.times(count, call.unit(to)));
  if (source) path.copy(target, source, bytes);
  else path.overwrite(target, bytes);
  if (source && path.flagsAt(source) & TAINTED) noteTaint(call, to);
}

export function copyMemory(call: LibraryCall, to = 1, from = 2): void {
  const { path } = call;
  const [count, source] = [call.size(3), call.place(from)];
  // Bytes of unknown number keep their length as a string if the terminator is surely among them.
  const isText = typeof count === "object" && source && call.pointeeSize(from) === undefined;
  const length =
    isText && path.scanString(source, call.unit(from)).stop !== "undefined" ? call.length(from) : undefined;
  copyCharacters(call, to, 0, from, count);
  if (length === undefined) return;
  if (call.holds(length, "lt", count!)) terminate(call, to, length);
  else if (length === count) recordIfFilled(call, to, count, length);
}

/** A buffer that a copy has filled to its end is a string of this length if it is one at all. */
function recordIfFilled(call: LibraryCall, position: number, count: Term, length: Term): void {
  const { path } = call;
  const [at, unit] = [call.place(position), call.unit(position)];
  const overflow = at && path.overrun(at, call.times(call.plus(count, 1), unit)!).after;
  if (at && overflow === 1) path.setStringLength(at, unit, length);
}

export function fillMemory(call: LibraryCall, value: Term | undefined, count: Term | undefined): void {
  const [at, unit] = [call.place(1), call.unit(1)];
  if (value === undefined) return writeUnknown(call, 1, count, 0);
  if (!at) return;
  const filler = call.path.terms.cast(value, intKind(unit * 8, false));
  call.path.fill(at, confined(call, 1, call.times(count, unit)), filler, unit);
}

/** How much of the string at `position` is taken by a function that stops after `limit` characters. */
function takenLength(call: LibraryCall, position: number, limit: Term | undefined): Term {
  const at = call.place(position);
  if (limit === undefined) return call.length(position);
  // The source need not be a string if it is long enough.
  if (at && call.path.max(limit) <= call.path.scanString(at, call.unit(position)).atLeast) return limit;
  return call.lesser(call.length(position), limit);
}

/** Puts up to `limit` characters of the second argument and a terminator after `kept` ones. Returns the new length. */
function placeString(call: LibraryCall, kept: Term, limit?: Term): Term {
  const taken = takenLength(call, 2, limit);
  const length = call.plus(kept, taken);
  copyCharacters(call, 1, kept, 2, typeof taken === "object" ? call.plus(taken, 1) : taken);
  if (typeof taken === "object" && limit !== undefined) forgetAfter(call, kept, taken);
  terminate(call, 1, length);
  return length;
}

/** Where a copy of unknown length was cut short, the terminator may lie on a character that was copied as known. */
function forgetAfter(call: LibraryCall, kept: Term, taken: Term): void {
  const { path } = call;
  const pointer = call.advanced(1, call.plus(kept, path.min(taken)));
  const at = pointer === undefined ? undefined : path.locate(pointer);
  if (at) path.overwrite(at, call.unit(1), call.stringFlags(2));
}

export const copyString = (call: LibraryCall): Term => placeString(call, 0);
export const appendString = (call: LibraryCall): Term => placeString(call, call.length(1));
export const appendAtMost = (call: LibraryCall): Term => placeString(call, call.length(1), call.size(3));

/** `strncpy`: exactly `n` characters, padded with zeros. Returns how many came from the source. */
export function copyPadded(call: LibraryCall): Term | undefined {
  const count = call.size(3);
  if (count === undefined || count === 0) return void writeUnknown(call, 1, count, call.stringFlags(2));
  const taken = takenLength(call, 2, count);
  if (taken !== count && isOpenEnded(call, 2, count)) noteCut(call, count, call.length(2), [call.length(2)]);
  if (taken === count) {
    copyCharacters(call, 1, 0, 2, count);
    return count;
  }
  const flags = call.stringFlags(2);
  if (typeof taken === "number" && call.holds(taken, "le", count)) {
    fillMemory(call, 0, count);
    copyCharacters(call, 1, 0, 2, taken);
  } else {
    writeUnknown(call, 1, count, flags);
  }
  if (call.holds(taken, "lt", count)) terminate(call, 1, taken);
  else recordIfFilled(call, 1, count, taken);
  return taken;
}

/** `strlcpy` and `strlcat`. Returns the length that the result would have had with room enough. */
export function placeTruncated(call: LibraryCall, kept: Term): Term | undefined {
  const size = call.size(3);
  const wanted = call.plus(kept, call.length(2));
  if (size !== undefined && isOpenEnded(call, 2, size)) noteCut(call, size, wanted, [call.length(2)]);
  if (size !== undefined && call.holds(kept, "lt", size)) {
    placeString(call, kept, call.minus(call.minus(size, kept), 1));
    return wanted;
  }
  if (size !== undefined && call.holds(size, "le", kept)) return call.plus(size, call.length(2));
  writeUnknown(call, 1, size, call.stringFlags(1) | call.stringFlags(2));
  return kept === 0 ? wanted : undefined;
}

export const NAMED_SIZES: Readonly<Record<NamedSize, (call: LibraryCall, position: number) => Term>> = {
  ownLength: (call, position) => call.length(position),
  copied: (call) => call.plus(call.length(2), 1),
  appended: (call) => call.plus(call.plus(call.length(1), call.length(2)), 1),
  appendedAtMost: (call) => call.plus(call.plus(call.length(1), takenLength(call, 2, call.size(3))), 1),
  line: (call) => call.plus(freshLength(call, 0, Infinity, TAINTED), 1),
};

/** The bytes that `strdup`, `strndup` or `wcsdup` allocates. */
export function duplicateSize(call: LibraryCall): Term {
  const length = takenLength(call, 1, call.size(2));
  return call.times(call.plus(length, 1), call.unit(1))!;
}

/** Gives the new block of `strdup`, `strndup` or `wcsdup` its text, length and taint. */
export function duplicateString(call: LibraryCall, block: Term): void {
  const { path } = call;
  const length = takenLength(call, 1, call.size(2));
  const [to, from, unit] = [path.locate(block), call.place(1), call.unit(1)];
  if (!to || !from) return;
  if (typeof length === "number") {
    path.copy(to, from, length * unit);
    path.writeInt({ ...to, offset: to.offset + length * unit }, intKind(unit * 8, false), 0);
  } else {
    path.overwrite(to, undefined, call.stringFlags(1));
  }
  path.setStringLength(to, unit, length);
}
