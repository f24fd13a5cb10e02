/** Checks what a library function is about to read or write against the memory that is there. */
import type { Check } from "../../engine/declaration";
import type { Location, MemoryObject } from "../../engine/memory/objects";
import type { Term } from "../../engine/solver/terms";
import { isTerm, UNDEFINED } from "../../engine/values/value";
import { intKind } from "../../support/int";
import type { LibraryCall } from "../library/call";
import { stdCLibraryFunctions } from "../library/checks";
import { genericTaint } from "../taint/checks";
import { isTainted } from "../taint/tainted";
import { bufferOverlap, memberOverflow, notNullTerminated, outOfBounds, uninitializedRead } from "./checks";
import { memberArraySize } from "./members";

/** A `capacity` is a write of as much as the caller says there is room for. */
export type Use = "read" | "write" | "capacity";

const BYTE = intKind(8, false);
/** Larger buffers are judged by this many of their first bytes. */
const MAX_UNDEFINED_SCAN = 256;

function overflowCwe({ storage, frame }: MemoryObject, use: Use): number {
  return use === "read" ? 126 : frame ? 121 : storage.kind === "heap" ? 122 : 787;
}

function boundsCheck({ model }: LibraryCall): Check {
  return model.isStringFunction ? outOfBounds : stdCLibraryFunctions;
}

function bytesText({ path }: LibraryCall, bytes: Term): string | undefined {
  const [least, most] = [path.min(bytes), path.max(bytes)];
  const count = `${least} ${least === 1 ? "byte" : "bytes"}`;
  return least === most ? count : least > 1 ? `at least ${count}` : undefined;
}

/** "`memcpy` writes 9 bytes to `name`" */
function action(call: LibraryCall, position: number, use: Use, bytes: Term): string {
  const [amount, place] = [bytesText(call, bytes), call.describe(position)];
  if (use === "capacity") return `${call.name} is told that it may write ${amount ?? "more than fits"} to ${place}`;
  const [verb, preposition] = use === "read" ? ["reads", "from"] : ["writes", "to"];
  return `${call.name} ${verb} ${amount ? `${amount} ${preposition}` : "past the end of"} ${place}`;
}

/** ", which has room for 8" */
function roomText({ path }: LibraryCall, at: Location, use: Use): string {
  const extent = path.extent(at.object);
  const size = extent === undefined || at.index ? undefined : path.constant(extent);
  if (size === undefined) return "";
  const left = Math.max(0, Number(size) - at.offset);
  const rest = at.offset > 0 ? ` from offset ${at.offset} on` : "";
  return `, which ${use === "read" ? "holds only" : "has room for"} ${left}${rest}`;
}

function operandsOf(call: LibraryCall, position: number) {
  return call.args.filter(({ type }, index) => index + 1 === position || type.kind === "int");
}

function checkStart(call: LibraryCall, position: number, at: Location, use: Use, before: Term): void {
  const { path } = call;
  if (before === 0 || !path.truth(before)) return;
  const distance = at.index ? "" : `${-at.offset} ${at.offset === -1 ? "byte" : "bytes"} `;
  const start = at.object.name ? `\`${at.object.name}\`` : "its buffer";
  const access = `${use === "read" ? "reads from" : "writes to"} ${call.describe(position)}`;
  path.fail(`${call.name} ${access}, which points ${distance}before the start of ${start}`, {
    check: boundsCheck(call),
    title: use === "read" ? "Read before a buffer" : "Write before a buffer",
    cwe: use === "read" ? 127 : 124,
    track: call.arg(position),
    because: before,
  });
}

function checkMember(call: LibraryCall, position: number, at: Location, use: Use, bytes: Term): void {
  const { path } = call;
  const room = use === "read" ? undefined : memberArraySize(call.arg(position));
  if (room === undefined) return;
  const after = path.compare("gt", bytes, room, path.kinds.size);
  if (!path.truth(after)) return checkInput(call, position, at, use, after, `, which has room for ${room}`);
  path.report(`${action(call, position, use, bytes)}, a member that has room for ${room}`, {
    check: call.role(position).terminates ? boundsCheck(call) : memberOverflow,
    title: "Overflow of a member",
    cwe: overflowCwe(at.object, use),
    track: operandsOf(call, position),
    because: after,
  });
}

/** Reports an overflow that is not certain, but that input can bring about. */
function checkInput(call: LibraryCall, position: number, at: Location, use: Use, after: Term, room: string): void {
  const { path } = call;
  if (!isTainted(path, after) || !path.settings.isEnabled(genericTaint) || !path.canBe(after, true)) return;
  const access = `${use === "read" ? "read" : "write"} past the end of ${call.describe(position)}`;
  path.report(`Input from outside can make ${call.name} ${access}${room}${room ? " bytes" : ""}`, {
    check: genericTaint,
    title: "Overflow by untrusted input",
    cwe: overflowCwe(at.object, use),
    track: call.args,
  });
  path.assume(after, false);
}

/** `count` is in characters of `unit` bytes. */
export function checkBuffer(call: LibraryCall, position: number, use: Use, count: Term, unit: number): void {
  const { path } = call;
  const at = call.place(position);
  if (!at || path.mustBeZero(count)) return;
  const bytes = call.times(count, unit)!;
  const { before, after } = path.overrun(at, bytes);
  checkStart(call, position, at, use, before);
  if (path.hasFinished) return;
  // A size that is a sum of unknowns has no simple condition, but its least value has. One that wraps is huge.
  const least = typeof bytes === "object" ? path.overrun(at, path.min(bytes)).after : 0;
  const certain = [after, least].find((condition) => condition !== 0 && path.truth(condition));
  if (certain !== undefined) {
    return path.fail(`${action(call, position, use, bytes)}${roomText(call, at, use)}`, {
      check: boundsCheck(call),
      title: use === "read" ? "Read past a buffer" : "Buffer overflow",
      cwe: overflowCwe(at.object, use),
      track: operandsOf(call, position),
      because: certain,
    });
  }
  checkMember(call, position, at, use, bytes);
  // Where input gave both the offset and the size, their sum has no simple condition, and nothing is said.
  if (!path.hasFinished && after !== 0) checkInput(call, position, at, use, after, roomText(call, at, use));
}

/** Reports a buffer of which nothing at all has been written. */
export function checkInitialized(call: LibraryCall, position: number, count: Term, unit: number): void {
  const { path } = call;
  const at = call.place(position);
  const size = Math.min(Number(path.min(count)) * unit, MAX_UNDEFINED_SCAN);
  if (!at || size === 0 || path.firstUndefined(at, 1) === undefined) return;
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
  const { before, after } = path.overrun(at, unit);
  checkStart(call, position, at, "read", before);
  if (path.hasFinished || path.hasEnded(at.object)) return;
  if (after !== 0 && path.truth(after)) {
    const details = { check: boundsCheck(call), title: "Read past a buffer", cwe: 126, track, because: after };
    return path.fail(`${reading()}, but it points past the end of its buffer`, details);
  }
  const { stop, atLeast } = path.scanString(at, unit);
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

/** The sizes are in bytes. */
export function checkOverlap(call: LibraryCall, to: number, written: Term, from: number, read: Term): void {
  const { path } = call;
  const [a, b] = [call.place(to), call.place(from)];
  if (!a || !b || a.object !== b.object || a.index !== b.index) return;
  if (path.mustBeZero(written) || path.mustBeZero(read)) return;
  const distance = Math.abs(a.offset - b.offset);
  if (distance > 0 && path.min(a.offset < b.offset ? written : read) <= distance) return;
  const relation = distance === 0 ? "are the same address" : `overlap, being only ${bytesText(call, distance)} apart`;
  path.report(`${call.name} copies from ${call.describe(from)} to ${call.describe(to)}, which ${relation}`, {
    check: bufferOverlap,
    track: [call.arg(to), call.arg(from)],
  });
}
