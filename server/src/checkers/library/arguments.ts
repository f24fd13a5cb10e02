/** Holds the arguments of a call against its model. */
import type { Term } from "../../engine/solver/terms";
import { FALLIBLE, flagsOf, isTerm } from "../../engine/values/value";
import type { ExtraCheck } from "../../models/behaviours";
import type { AllowedValues } from "../../models/model";
import { checkBuffer, checkOverlap, checkWritable } from "../strings/buffers";
import { nullArg } from "../strings/checks";
import { checkInitialized, checkString } from "../strings/contents";
import { checkPrinted, checkPrintedFits } from "../strings/printing";
import { checkScanned } from "../strings/scanning";
import type { LibraryCall } from "./call";
import { stdCLibraryFunctions } from "./checks";
import { amountOf } from "./sizes";

const CHECKS: Readonly<Record<ExtraCheck, (call: LibraryCall) => void>> = {
  printed: checkPrinted,
  printedFits: checkPrintedFits,
  scanned: checkScanned,
};

/** The count that makes a null pointer harmless when it is zero. */
export function countOf(call: LibraryCall, position: number): Term | undefined {
  const { reads, writes, limit } = call.role(position);
  return amountOf(call, limit ?? reads ?? writes, position);
}

function checkPointer(call: LibraryCall, position: number): void {
  const { path } = call;
  const pointer = call.arg(position);
  const count = countOf(call, position);
  if (!isTerm(pointer.value) || (count !== undefined && path.mustBeZero(count))) return;
  if (path.mustBeZero(pointer)) {
    const subject = path.spell(pointer) === undefined ? "it" : call.describe(position);
    return path.fail(`Argument ${position} of ${call.name} must not be null, but ${subject} is null here`, {
      check: call.model.isStringFunction ? nullArg : stdCLibraryFunctions,
      title: "Null argument of a library function",
      cwe: 476,
      track: pointer,
    });
  }
  if (count === undefined || path.truth(count)) path.assumeNonZero(pointer);
}

function checkRange(call: LibraryCall, position: number, { ranges, expected }: AllowedValues): void {
  const { path } = call;
  const given = call.arg(position);
  const { value } = given;
  if (!isTerm(value)) return;
  const [least, most] = [path.min(value), path.max(value)];
  if (ranges.some(([low, high]) => low <= least && most <= high)) return;
  const possible = ranges.filter(([low, high]) => low <= most && least <= high);
  const needs = `${call.name} needs ${expected}`;
  const details = { check: stdCLibraryFunctions, title: "Invalid argument of a library function", track: given };
  if (possible.length === 0) {
    const shown = path.show(value, given.type) ?? "out of range";
    const subject = path.spell(given) === shown ? `argument ${position}` : call.describe(position);
    const because = path.compare(most < ranges[0]![0] ? "le" : "ge", value, most < ranges[0]![0] ? most : least);
    return path.fail(`${needs}, but ${subject} is ${shown}`, { ...details, because });
  }
  const [low, high] = [possible[0]![0], possible.at(-1)![1]];
  if (least === -1 && low === 0 && flagsOf(value) & FALLIBLE && !path.wasTested(value)) {
    path.report(`${needs}, but ${call.describe(position)} is -1 if the call that gave it failed`, {
      ...details,
      cwe: 252,
      because: path.compare("eq", value, -1),
    });
  }
  path.assumeRange(value, low > least ? low : least, high < most ? high : most);
}

function checkMemory(call: LibraryCall, position: number): void {
  const { isString, limit, reads, writes, isCapacity } = call.role(position);
  const unit = call.unit(position);
  if (isString) checkString(call, position, unit, amountOf(call, limit, position));
  const read = call.path.hasFinished ? undefined : amountOf(call, reads, position);
  if (read !== undefined) checkBuffer(call, position, "read", read, unit);
  if (read !== undefined && !call.path.hasFinished) checkInitialized(call, position, read, unit);
  // A struct is often passed as one of another type, such as `struct sockaddr`.
  const written = call.path.hasFinished || writes?.kind === "object" ? undefined : amountOf(call, writes, position);
  if (written === undefined ? writes && call.model.isStringFunction : written !== 0) checkWritable(call, position);
  if (written === undefined || call.path.hasFinished) return;
  checkBuffer(call, position, isCapacity ? "capacity" : "write", written, unit);
}

function checkDisjoint(call: LibraryCall, [to, from]: readonly [number, number]): void {
  if (call.place(to)?.object !== call.place(from)?.object) return;
  const written = amountOf(call, call.role(to).writes, to) ?? 1;
  const { isString, limit } = call.role(from);
  const whole = isString ? call.plus(call.length(from), 1) : written;
  const bound = amountOf(call, limit, from);
  const read = bound === undefined ? whole : call.lesser(whole, bound);
  checkOverlap(call, to, call.times(written, call.unit(to))!, from, call.times(read, call.unit(from))!);
}

export function checkArguments(call: LibraryCall): void {
  const { path, model } = call;
  const count = model.args.length;
  for (let position = 1; position <= count && !path.hasFinished; position++) {
    const { pointer, allowed } = call.role(position);
    if (pointer === "required") checkPointer(call, position);
    else if (allowed) checkRange(call, position, allowed);
  }
  // Sources come after destinations, and a destination's size may follow from a source that is no string.
  for (let position = count; position >= 1 && !path.hasFinished; position--) {
    if (call.role(position).pointer) checkMemory(call, position);
  }
  if (model.disjoint && !path.hasFinished) checkDisjoint(call, model.disjoint);
  if (model.check && !path.hasFinished) CHECKS[model.check](call);
}
