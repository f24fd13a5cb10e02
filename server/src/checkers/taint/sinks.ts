/** Where input from outside does harm. Overflows by it are found with the other overflows, in strings/buffers.ts. */
import type { Repair } from "../../../../shared/report";
import type { Location } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { linearForm } from "../../engine/values/linear";
import { type Expression, FALLIBLE, isTerm, TAINTED } from "../../engine/values/value";
import { sizeOf } from "../../frontend/types";
import type { LibraryCall } from "../library/call";
import { amountOf } from "../library/sizes";
import { genericTaint } from "./checks";
import { isTainted } from "./tainted";

/** No more of a program's arguments are looked at. */
const MAX_VECTOR_LENGTH = 16;
/** A size that a test has brought below this is taken to be meant. */
const UNBOUNDED = 2 ** 31 - 1;

function hasTaintedText(path: Path, at: Location, unit: number): boolean {
  if (!(path.flagsAt(at) & TAINTED)) return false;
  const length = Number(path.max(path.stringLength(at, unit)));
  return length > 0 && (path.flagsAt(at, length < 2 ** 24 ? length * unit : undefined) & TAINTED) !== 0;
}

/** Whether the value is input from outside, or points to some: to a string, a vector of strings, or one object. */
export function carriesTaint(path: Path, { value, type }: Pick<Expression, "value" | "type">, unit = 1): boolean {
  if (type.kind !== "pointer") return isTainted(path, value);
  const at = path.mustBeZero(value) ? undefined : path.locate(value);
  if (!at) return false;
  const { pointee } = type;
  const size = sizeOf(pointee);
  if (size === unit || size === undefined || pointee.kind === "void") return hasTaintedText(path, at, unit);
  if (pointee.kind === "int") return isTainted(path, path.read(at, pointee));
  if (pointee.kind !== "pointer" || pointee.pointee.kind !== "int") return (path.flagsAt(at, size) & TAINTED) !== 0;
  for (let index = 0; index < MAX_VECTOR_LENGTH; index++) {
    const word = path.read({ ...at, offset: at.offset + index * size }, pointee);
    if (!isTerm(word) || path.mustBeZero(word)) break;
    if (carriesTaint(path, { value: word, type: pointee })) return true;
  }
  return false;
}

export function evidenceFor(path: Path, track: Expression) {
  const at = track.type.kind === "pointer" ? path.locate(track.value) : undefined;
  const size = at && Math.min(Number(path.max(path.stringLength(at, 1))) + 1, 2 ** 20);
  return { track, ...(at && size && { memory: { at, size } }) };
}

/** `printf(text)` means `printf("%s", text)`. */
function plainTextRepair(call: LibraryCall, position: number): Repair | undefined {
  const { path, model, args } = call;
  const [at, text] = [path.rangeOf(call.arg(position).site), path.spell(call.arg(position))];
  if (!at || !text || !model.rest || position < args.length || model.effect === "scan") return undefined;
  const literal = call.unit(position) > 1 ? 'L"%ls"' : '"%s"';
  return { kind: "replace", at, text: `${literal}, ${text}`, title: `Print the text through ${literal}` };
}

function checkText(call: LibraryCall, position: number, sink: "command" | "format"): void {
  const { path } = call;
  const text = call.arg(position);
  if (!carriesTaint(path, text, call.unit(position))) return;
  const use = sink === "command" ? "runs it as part of a command" : "uses it as a format string";
  path.report(`${call.describe(position)} holds input from outside, and ${call.name} ${use}`, {
    check: genericTaint,
    title: sink === "command" ? "Command injection" : "Untrusted format string",
    cwe: sink === "command" ? 78 : 134,
    ...evidenceFor(path, text),
    repair: sink === "format" ? plainTextRepair(call, position) : undefined,
  });
}

/** A number from outside that nothing has bounded, as the size of a write to a buffer whose own size is not known. */
function checkSize(call: LibraryCall, position: number): void {
  const { path } = call;
  const at = call.place(position);
  if (!at || path.extent(at.object) !== undefined) return;
  const count = amountOf(call, call.role(position).writes, position);
  if (count === undefined || !isTainted(path, count) || path.max(count) < UNBOUNDED || path.wasTested(count)) return;
  const given = call.args.find((arg, index) => arg.type.kind === "int" && call.size(index + 1) === count);
  if (!given || !isFreeNumber(count)) return;
  const size = path.describe(given, "The size");
  path.report(
    `${size} is input from outside that nothing limits, and ${call.name} writes that much to ${call.describe(position)}`,
    {
      check: genericTaint,
      title: "Untrusted size",
      cwe: 805,
      track: given,
    },
  );
}

/** The length of a string and the count of a read measure memory that exists, for which the caller has made room. */
function isFreeNumber(count: Term): boolean {
  const { core, scale } = linearForm(count);
  return core?.op === "atom" && scale > 0 && !(core.flags & FALLIBLE) && meaningOf(core).kind !== "length";
}

export function checkSinks(call: LibraryCall): void {
  for (let position = 1; position <= call.args.length; position++) {
    const { sink, writes } = call.role(position);
    if (sink) checkText(call, position, sink);
    if (writes) checkSize(call, position);
  }
}
