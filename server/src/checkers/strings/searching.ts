/** The functions that measure, compare and search. With known text they are computed. */
import type { Term } from "../../engine/solver/terms";
import { defineSlot } from "../../engine/tables";
import { INHERITED, isTerm, TAINTED, type Value } from "../../engine/values/value";
import { CONST } from "../../frontend/types";
import { type Int, intKind } from "../../support/int";
import type { LibraryCall } from "../library/call";
import { writeArguments } from "../library/writes";
import { rememberLength } from "../taint/blame";
import { freshLength, terminate } from "./writing";

/** Memory is compared unit by unit up to this count. */
const MAX_COMPARED = 64;

export function measure(call: LibraryCall): Term {
  const [at, length] = [call.place(1), call.length(1)];
  if (at) rememberLength(call.path, at, length);
  return length;
}

export function boundedLength(call: LibraryCall): Term {
  const limit = call.size(2);
  return limit === undefined ? call.length(1) : call.lesser(call.length(1), limit);
}

/** The standard gives only the sign. */
function ordering({ path }: LibraryCall, difference: number): Term {
  return difference === 0 ? 0 : path.freshInt(path.kinds.int, difference < 0 ? { max: -1 } : { min: 1 });
}

export interface Comparison {
  /** The position of the most characters to compare. */
  readonly limit?: number;
  readonly ignoresCase?: boolean;
  readonly isMemory?: boolean;
}

export function compare(call: LibraryCall, { limit, ignoresCase, isMemory }: Comparison): Value | undefined {
  const { path } = call;
  const count = limit === undefined ? Infinity : call.size(limit);
  const [a, b] = [call.place(1), call.place(2)];
  if (count === 0 || (a && call.term(1) === call.term(2))) return 0;
  if (!a || !b || count === undefined) return undefined;
  const unit = call.unit(1);
  const kind = intKind(unit * 8, false);
  const fold = (code: number) => (ignoresCase && code >= 65 && code <= 90 ? code + 32 : code);
  const sure = typeof count === "object" ? Number(path.min(count)) : Number(count);
  for (let index = 0; index < Math.min(sure, MAX_COMPARED); index++) {
    const [x, y] = [a, b].map((at) => path.readInt({ ...at, offset: at.offset + index * unit }, kind));
    if (typeof x !== "number" || typeof y !== "number") break;
    if (fold(x) !== fold(y) || (x === 0 && !isMemory)) return ordering(call, fold(x) - fold(y));
    if (index + 1 === count) return 0;
  }
  if (isMemory) return undefined;
  const texts = [call.text(1), call.text(2)];
  // The length of an unknown string stands for its content: it is the same term until the string is written.
  const lengths = [1, 2].flatMap((side) => (texts[side - 1] === undefined ? call.length(side) : []));
  if (lengths.some((length) => typeof length !== "object")) return undefined;
  const operation = JSON.stringify([call.event.model?.name, texts]);
  const result = path.derived(operation, limit ? [...lengths, count] : lengths, call.event.instruction.type);
  const known = texts.findIndex((text) => text !== undefined);
  if (limit === undefined && known >= 0) trustIfEqual(call, 2 - known, texts[known]!.length, result);
  return result;
}

/** Input that equals a text of the program's own is harmless. The branch on the result would fork here anyway. */
function trustIfEqual(call: LibraryCall, position: number, length: number, result: Value): void {
  const { path } = call;
  if (!(call.stringFlags(position) & TAINTED) || call.event.instruction.result !== "used") return;
  if (path.truth(result) !== undefined) return;
  const equal = path.fork();
  path.assume(result, true);
  if (!equal.assume(result, false) || !equal.assumeRange(call.length(position), length, length)) return;
  const at = call.place(position)!;
  equal.untaint(at, (length + 1) * call.unit(position));
  terminate(call.on(equal), position, length);
  equal.returns(result);
}

/** The place of a match in a known text, or null. `find` gives -1 for none, and undefined if it cannot tell. */
function search(call: LibraryCall, find: (text: string) => number | undefined): Value | undefined {
  const text = call.text(1);
  const index = text === undefined ? undefined : find(text);
  return index === undefined ? unknownMatch(call) : index < 0 ? 0 : call.advanced(1, index);
}

/** A match at an unknown place is a pointer of its own, and programs cut their strings short through it. */
function forgetLength(call: LibraryCall): void {
  const { path } = call;
  const [at, unit] = [call.place(1), call.unit(1)];
  if (!at || at.object.storage.kind === "unknown" || call.event.instruction.result !== "used") return;
  const { writtenType } = call.event.instruction.args[0]!;
  if (writtenType.kind === "pointer" && writtenType.pointee.qualifiers & CONST) return;
  // Unlike the other searches, `memchr` is also used on data that is no string.
  if (path.scanString(at, unit).stop === "undefined") return;
  const least = path.min(call.length(1));
  if (least > 0) path.overwrite(at, call.times(least, unit), call.stringFlags(1));
}

/** A new pointer to a part of some input. The text is tainted and no longer than the whole; the address is not. */
function partOfInput(call: LibraryCall, longest: Int): Value {
  const { path, name } = call;
  const part = path.fresh(call.event.instruction.type);
  const at = path.locate(part);
  if (!at) return part;
  path.overwrite(at, undefined, TAINTED);
  path.setStringLength(at, call.unit(1), freshLength(call, 0, longest, TAINTED));
  path.note(part, () => `${name} returns a part of that input`, { from: [call.arg(1).value] });
  return part;
}

export function unknownMatch(call: LibraryCall): Value | undefined {
  const part = call.stringFlags(1) & TAINTED ? partOfInput(call, call.path.max(call.length(1))) : undefined;
  forgetLength(call);
  return part;
}

/** The greatest length of the input that `strtok` is splitting, or 0 if it is no input. */
const splitInput = defineSlot<Int>("strtok", 0, String);

/** `strtok(NULL, …)` goes on in the string of an earlier call. */
export function nextToken(call: LibraryCall): Value {
  const { path } = call;
  if (call.place(1)) path.setSlot(splitInput, call.stringFlags(1) & TAINTED ? path.max(call.length(1)) : 0);
  writeArguments(call);
  const longest = path.getSlot(splitInput);
  return longest === 0 ? path.fresh(call.event.instruction.type) : partOfInput(call, longest);
}

export function findCharacter(call: LibraryCall, from: "start" | "end"): Value | undefined {
  const { value } = call.arg(2);
  const code = isTerm(value) ? call.path.constant(value) : undefined;
  if (code === 0) return call.advanced(1, call.length(1));
  if (typeof code !== "number" || code < 0 || code > 127) return unknownMatch(call);
  const wanted = String.fromCharCode(code);
  return search(call, (text) => (from === "start" ? text.indexOf(wanted) : text.lastIndexOf(wanted)));
}

export function findText(call: LibraryCall): Value | undefined {
  const wanted = call.text(2);
  return search(call, (text) => (wanted === undefined ? undefined : text.indexOf(wanted)));
}

/** `strspn` and `strcspn`: how many of the first characters are, or are not, in the set. */
export function span(call: LibraryCall, inSet: boolean): Term {
  const [text, set] = [call.text(1), call.text(2)];
  if (text !== undefined && set !== undefined) {
    const end = text.split("").findIndex((character) => set.includes(character) !== inSet);
    return end < 0 ? text.length : end;
  }
  const { path } = call;
  const length = call.length(1);
  const count = freshLength(call, 0, path.max(length), call.stringFlags(1));
  path.assume(path.compare("le", count, length, path.kinds.size), true);
  return count;
}

/** `strsep` moves the caller's pointer on, cuts the string, and returns where the pointer was. */
export function separate(call: LibraryCall): Value | undefined {
  const { path } = call;
  const [holder, { type }] = [call.place(1), call.arg(1)];
  if (!holder || type.kind !== "pointer" || type.pointee.kind !== "pointer") return undefined;
  const token = path.read(holder, type.pointee);
  if (path.mustBeZero(token)) return 0;
  const text = path.locate(token);
  const flags = text ? path.flagsAt(text) & INHERITED : 0;
  if (text) path.overwrite(text, undefined, flags);
  path.write(holder, type.pointee, path.fresh(type.pointee, { flags }));
  return token;
}
