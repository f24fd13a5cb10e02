/** Checks that what a library function is about to read has been written, and is terminated if it is a string. */
import type { Location } from "../../engine/memory/objects";
import type { Term } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { linearForm } from "../../engine/values/linear";
import { isTerm, UNDEFINED } from "../../engine/values/value";
import { intKind } from "../../support/int";
import type { LibraryCall } from "../library/call";
import { checkBuffer } from "./buffers";
import { notNullTerminated, uninitializedRead } from "./checks";

const BYTE = intKind(8, false);
/** Larger buffers are judged by this many of their first bytes. */
const MAX_UNDEFINED_SCAN = 256;

/** Reports a buffer of which nothing at all has been written. */
export function checkInitialized(call: LibraryCall, position: number, count: Term, unit: number): void {
  const { path } = call;
  const at = call.place(position);
  // A count that is not known often says how much was written, by a way that the path does not show.
  const size = typeof count === "number" ? Math.min(count * unit, MAX_UNDEFINED_SCAN) : 0;
  if (!at || at.index || size === 0 || path.firstUndefined(at, 1) === undefined) return;
  for (let skipped = 1; skipped < size; skipped++) {
    if (isTerm(path.readInt({ ...at, offset: at.offset + skipped }, BYTE))) return;
  }
  path.report(`${call.name} reads from ${call.describe(position)}, whose content is uninitialized`, {
    check: uninitializedRead,
    memory: { at, size },
  });
}

/** A string that is read up to its terminator, or up to `limit` characters. */
export function checkString(call: LibraryCall, position: number, unit: number, limit: Term | undefined): void {
  const { path } = call;
  const at = call.place(position);
  if (!at || (limit !== undefined && path.mustBeZero(limit))) return;
  const track = call.arg(position);
  const reading = () => `${call.name} reads ${call.describe(position)} as a string`;
  const { kind } = at.object.storage;
  if (kind === "function" || kind === "label") {
    return path.fail(`${reading()}, but it is the address of a ${kind}`, { check: notNullTerminated, cwe: 170, track });
  }
  checkBuffer(call, position, "read", 1, unit);
  if (path.hasFinished || path.hasEnded(at.object)) return;
  const { stop, atLeast } = path.scanString(at, unit);
  if (stop === "unknown" && limit === undefined) return checkCopiedLength(call, position, at, unit);
  if (stop === "terminator" || stop === "unknown" || (limit !== undefined && path.min(limit) <= atLeast)) return;
  if (stop === "undefined" && atLeast === 0) {
    if (path.readInt(at, BYTE) !== UNDEFINED) return;
    const details = { check: uninitializedRead, memory: { at, size: unit } };
    return path.report(`${reading()}, but its content is uninitialized`, details);
  }
  const characters = atLeast === 1 ? "character" : `${atLeast} characters`;
  const problem =
    stop === "end"
      ? `no terminator follows its ${characters} within the buffer`
      : `its first ${characters} ${atLeast === 1 ? "is" : "are"} followed by uninitialized bytes, not by a terminator`;
  path.report(`${reading()}, but ${problem}`, { check: notNullTerminated, memory: { at, size: atLeast * unit } });
}

/** A copy that fills its buffer to the end leaves a length that the terminator does not fit behind. */
function checkCopiedLength(call: LibraryCall, position: number, at: Location, unit: number): void {
  if (call.path.extent(at.object) === undefined) return;
  const length = call.length(position, unit);
  const { core } = linearForm(length);
  const meaning = core?.op === "atom" ? meaningOf(core) : undefined;
  const isMeasuredHere = meaning?.kind === "length" && meaning.object === at.object;
  if (meaning && !isMeasuredHere) checkBuffer(call, position, "read", call.plus(length, 1), unit);
}
