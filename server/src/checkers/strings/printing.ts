/** The printf family: what its conversions read, and how long its output is. */
import type { Term } from "../../engine/solver/terms";
import { flagsOf, INHERITED, isTerm } from "../../engine/values/value";
import { type Int, intKind } from "../../support/int";
import { isOpenEnded, noteCut } from "../bounds/cut-lengths";
import type { LibraryCall } from "../library/call";
import { type Conversion, integerSize } from "../library/format-string";
import { checkBuffer, checkOverlap } from "./buffers";
import { nullPrinted } from "./checks";
import { checkString } from "./contents";
import { characterSize, formatOf } from "./formats";
import { freshLength, terminate, writeString, writeUnknown } from "./writing";

/** Known output is written character by character up to this length. */
const MAX_EXACT_TEXT = 48;
const RADIX: Readonly<Record<string, number>> = { o: 8, x: 16, X: 16, b: 2, B: 2 };

interface Output {
  readonly length: Term;
  /** Undefined unless every character is known. */
  readonly text: string | undefined;
  readonly flags: number;
  /** The strings that are printed whole. */
  readonly strings?: readonly { readonly position: number; readonly length: Term }[];
}

function formatPosition({ model }: LibraryCall): number {
  return model.args.findIndex((role) => role.sink === "format") + 1;
}

function conversionsOf(call: LibraryCall) {
  const position = formatPosition(call);
  const format = formatOf(call, position, "printf");
  return format && (call.model.rest || format.argumentCount === 0) ? format.pieces : undefined;
}

/** Undefined if the conversion has none. */
function precisionOf(call: LibraryCall, { precision, precisionArgument }: Conversion): Term | undefined {
  return precisionArgument === undefined ? precision : call.size(formatPosition(call) + 1 + precisionArgument);
}

export function checkPrinted(call: LibraryCall): void {
  const { path } = call;
  const format = formatPosition(call);
  for (const piece of conversionsOf(call) ?? []) {
    if (piece.kind === "literal" || piece.converts !== "string" || path.hasFinished) continue;
    const position = format + 1 + piece.argument!;
    const printed = call.arg(position);
    const limit = precisionOf(call, piece);
    if (printed.type.kind !== "pointer" || (limit !== undefined && path.min(limit) === 0)) continue;
    if (path.mustBeZero(printed)) {
      const message = `${call.name} prints ${call.describe(position)} with \`${piece.text}\`, but it is null`;
      path.report(message, { check: nullPrinted, track: printed });
    }
    checkString(call, position, characterSize(call, format, piece), limit);
    if (!path.hasFinished && call.role(1).terminates) checkOverlap(call, 1, 1, position, 1);
  }
}

function integerOutput(call: LibraryCall, position: number, piece: Conversion): Output {
  const { path } = call;
  const { value } = call.arg(position);
  const kind = intKind(integerSize(piece.length, path.target) * 8, piece.converts === "signed");
  const number = isTerm(value) ? path.terms.cast(value, kind) : undefined;
  const [low, high] = number === undefined ? [kind.min, kind.max] : [path.min(number), path.max(number)];
  const spell = (n: Int) => {
    const digits = (n < 0 ? -n : n).toString(RADIX[piece.specifier] ?? 10).padStart(piece.precision ?? 0, "0");
    const sign = n < 0 ? "-" : kind.signed ? (/[+ ]/.exec(piece.flags)?.[0] ?? "") : "";
    return sign + (piece.specifier === "X" ? digits.toUpperCase() : digits);
  };
  // Digits cannot carry a command or a conversion, so only their number is tainted.
  const flags = 0;
  const least = piece.precision === 0 ? 0 : spell(low > 0 ? low : high < 0 ? high : 0).length;
  if (piece.precisionArgument !== undefined) return { length: freshLength(call, 0, Infinity), text: undefined, flags };
  const most = Math.max(spell(low).length, spell(high).length) + (/[#']/.test(piece.flags) ? 8 : 0);
  return {
    length: freshLength(call, least, most, flagsOf(value)),
    text: least === most && low === high ? spell(low) : undefined,
    flags,
  };
}

function convert(call: LibraryCall, piece: Conversion): Output {
  const format = formatPosition(call);
  const position = format + 1 + (piece.argument ?? 0);
  if (piece.converts === "signed" || piece.converts === "unsigned") return integerOutput(call, position, piece);
  if (piece.converts === "count") return { length: 0, text: "", flags: 0 };
  const unit = characterSize(call, format, piece);
  const isConverted = unit !== call.unit(format);
  if (piece.converts === "string") {
    const flags = call.stringFlags(position, unit);
    if (isConverted) return { length: freshLength(call, 0, Infinity), text: undefined, flags };
    const [whole, limit] = [call.length(position, unit), precisionOf(call, piece)];
    const length = limit === undefined ? whole : call.lesser(whole, limit);
    return {
      length,
      text: typeof length === "number" ? call.text(position, unit)?.slice(0, length) : undefined,
      flags,
      strings: limit === undefined ? [{ position, length }] : [],
    };
  }
  const flags = piece.converts === "char" ? flagsOf(call.arg(position).value) : 0;
  // The length of a floating number has no useful bound, so input is not blamed for it.
  const length = piece.converts === "char" && !isConverted ? 1 : freshLength(call, 1, Infinity);
  return { length, text: undefined, flags };
}

function padded(call: LibraryCall, output: Output, { width = 0, widthArgument }: Conversion): Output {
  const { path } = call;
  const [least, most] = [path.min(output.length), path.max(output.length)];
  if (widthArgument === undefined && least >= width) return output;
  const longest = widthArgument !== undefined ? Infinity : most > width ? most : width;
  const length = freshLength(call, least > width ? least : width, longest, flagsOf(output.length));
  return { length, text: undefined, flags: output.flags };
}

/** Undefined if the format is not known. */
function outputOf(call: LibraryCall): Output | undefined {
  const pieces = conversionsOf(call);
  if (!pieces) return undefined;
  const parts = pieces.map((piece) =>
    piece.kind === "literal"
      ? { length: piece.text.length, text: piece.text, flags: 0 }
      : padded(call, convert(call, piece), piece),
  );
  return {
    length: parts.reduce<Term>((all, { length }) => call.plus(all, length), 0),
    text: parts.every(({ text }) => text !== undefined) ? parts.map(({ text }) => text).join("") : undefined,
    flags: parts.reduce((flags, part) => flags | part.flags, 0) & INHERITED,
    strings: parts.flatMap(({ strings = [] }) => strings),
  };
}

export function checkPrintedFits(call: LibraryCall): void {
  checkPrinted(call);
  const output = call.path.hasFinished ? undefined : outputOf(call);
  if (output) checkBuffer(call, 1, "write", call.plus(output.length, 1), call.unit(1));
}

/** `%n` writes through its argument. With an unknown format, any argument could be one, though it hardly ever is. */
export function storeCounts(call: LibraryCall): void {
  for (const piece of conversionsOf(call) ?? []) {
    if (piece.kind === "literal" || piece.converts !== "count") continue;
    const at = call.place(formatPosition(call) + 1 + piece.argument!);
    if (at) call.path.overwrite(at, integerSize(piece.length, call.path.target));
  }
}

function unknownFormatFlags(call: LibraryCall): number {
  let flags = 0;
  for (let position = formatPosition(call); position <= call.args.length; position++) {
    const { value, type } = call.arg(position);
    flags |= type.kind === "pointer" ? call.stringFlags(position) : flagsOf(value);
  }
  return flags & INHERITED;
}

function resultOf({ path }: LibraryCall, output: Output | undefined): Term {
  const { int } = path.kinds;
  if (!output) return path.freshInt(int, { min: -1 });
  const { length } = output;
  if (path.max(length) <= int.max) return path.terms.cast(length, int);
  return path.freshInt(int, { min: path.min(length), flags: flagsOf(length) & INHERITED });
}

/** The unknowns in the result that can be too large for the capacity. */
function openLengths(call: LibraryCall, output: Output | undefined, result: Term, capacity: Term): Term[] {
  // What comes in a `va_list`, as in a function that logs, can have any length.
  if (!output) return call.model.rest ? [] : [result];
  const open = output.strings!.filter(({ position }) => isOpenEnded(call, position, capacity));
  const isSum = call.path.max(output.length) <= call.path.kinds.int.max;
  return open.map(({ length }) => (isSum ? length : result));
}

/** `sprintf`, and with a `capacity` `snprintf`. Returns the length of the whole output. */
export function printToBuffer(call: LibraryCall, capacity?: Term): Term | undefined {
  const { path } = call;
  const output = outputOf(call);
  const flags = output?.flags ?? unknownFormatFlags(call);
  const wanted = output?.length ?? freshLength(call, 0, Infinity);
  const [at, unit] = [call.place(1), call.unit(1)];
  storeCounts(call);
  if (capacity !== undefined && path.min(capacity) === 0) {
    if (capacity !== 0) writeUnknown(call, 1, capacity, flags);
  } else {
    const length = capacity === undefined ? wanted : call.lesser(wanted, call.minus(capacity, 1));
    if (at && output?.text !== undefined && typeof length === "number" && length <= MAX_EXACT_TEXT) {
      const kind = intKind(unit * 8, false);
      for (let index = 0; index < length; index++) {
        path.writeInt({ ...at, offset: at.offset + index * unit }, kind, output.text.charCodeAt(index));
      }
      terminate(call, 1, length);
    } else {
      writeString(call, 1, length, flags);
    }
  }
  if (capacity !== undefined && unit > 1) return undefined;
  const result = resultOf(call, output);
  if (capacity !== undefined) noteCut(call, capacity, result, openLengths(call, output, result, capacity));
  return result;
}
