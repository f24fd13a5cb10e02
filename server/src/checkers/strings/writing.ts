/** How models write to the caller's buffers. */
import { longestString } from "../../engine/memory/strings";
import type { Term } from "../../engine/solver/terms";
import { flagsOf, INHERITED, TAINTED } from "../../engine/values/value";
import { type Int, intKind } from "../../support/int";
import type { LibraryCall } from "../library/call";
import { noteTaint } from "../taint/notes";
import { memberArraySize } from "./members";

export function freshLength(call: LibraryCall, min: Int, max: Int, flags = 0): Term {
  const { path } = call;
  const longest = longestString(path.kinds.size);
  const most = max < longest ? max : longest;
  return min >= most ? min : path.freshInt(path.kinds.size, { min, max: most, flags: flags & INHERITED });
}

/** A write of unknown size to a member is taken to stay within it, so that the other members are not forgotten. */
export function confined(call: LibraryCall, position: number, bytes: Term | undefined): Term | undefined {
  if (typeof bytes === "number") return bytes;
  const { path } = call;
  const room = memberArraySize(call.arg(position));
  if (room === undefined || (bytes !== undefined && (path.max(bytes) <= room || path.min(bytes) > room))) return bytes;
  return freshLength(call, bytes === undefined ? 0 : path.min(bytes), room);
}

/** Writes `count` unknown characters. */
export function writeUnknown(call: LibraryCall, position: number, count: Term | undefined, flags: number): void {
  const at = call.place(position);
  if (!at) return;
  call.path.overwrite(at, confined(call, position, call.times(count, call.unit(position))), flags);
  if (flags & TAINTED) noteTaint(call, position);
}

/** Ends the string that has just been written at `position` after `length` characters. */
export function terminate(call: LibraryCall, position: number, length: Term, unit = call.unit(position)): void {
  const { path } = call;
  const at = call.place(position);
  if (!at) return;
  const known = path.constant(length);
  if (typeof known === "number")
    path.writeInt({ ...at, offset: at.offset + known * unit }, intKind(unit * 8, false), 0);
  path.setStringLength(at, unit, known ?? length);
  // An overflow by input has been reported at the write, and is not to be reported again at each read.
  if (flagsOf(length) & TAINTED) path.assume(path.overrun(at, call.times(call.plus(length, 1), unit)!).after, false);
}

/** Writes a string of which only the length is known. */
export function writeString(call: LibraryCall, position: number, length: Term, flags: number): void {
  writeUnknown(call, position, call.plus(length, 1), flags);
  terminate(call, position, length);
}
