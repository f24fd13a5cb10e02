/** The lengths of strings in memory. */
import { type IntKind, intKind } from "../../support/int";
import type { StringScan } from "../path";
import { Sym, type Term } from "../solver/terms";
import type { State } from "../state/state";
import { intShape, type Meaning } from "../values/atoms";
import { INHERITED, UNDEFINED } from "../values/value";
import { contentsOf, isNear } from "./access";
import { FAR, findCell, readScalar, Repeated, StaticData } from "./cells";
import { type Contents, isImmutable } from "./contents";
import type { Location } from "./objects";

/** A string is read unit by unit up to this length; stretches of one repeated byte count as one unit. */
const MAX_SCAN = 4096;

/** No string is taken to be longer, so that a length, or a sum of a few, stays positive in an `int`. */
export function longestString(size: IntKind): number {
  return 2 ** Math.min(28, size.bits - 2);
}

/** The units of the string at `at`, if it lies in a literal. Most strings do, and this spares reading them one by one. */
export function literalAt(
  { object: { storage }, index, offset }: Location,
  unitSize: number,
): readonly number[] | undefined {
  if (storage.kind !== "string" || index || storage.data.unitSize !== unitSize) return undefined;
  const { units } = storage.data;
  const start = offset / unitSize;
  if (!Number.isInteger(start) || start < 0 || start > units.length) return undefined;
  const end = units.indexOf(0, start);
  return start === 0 && end < 0 ? units : units.slice(start, end < 0 ? undefined : end);
}

export function scanString(state: State, at: Location, unitSize: number): StringScan {
  const literal = literalAt(at, unitSize);
  if (literal) return { atLeast: literal.length, atMost: literal.length, stop: "terminator" };
  if (at.index || !isNear(at, 0)) return { atLeast: 0, atMost: undefined, stop: "unknown" };
  const { cells, extent } = contentsOf(state, at.object);
  const width = unitSize * 8;
  const shape = intShape(intKind(width, false));
  const start = at.offset * 8;
  const limit = typeof extent === "number" ? Math.min(extent * 8, FAR) : FAR;
  let first: Omit<StringScan, "atMost"> | undefined;
  let bit = start;
  for (let reads = 0; bit + width <= limit && reads < MAX_SCAN; reads++) {
    const count = (bit - start) / width;
    const cell = cells[findCell(cells, bit)]!;
    const isStretch = cell.bits === 0 && !(cell.source instanceof StaticData) && cell.end >= bit + width;
    const isKnownStretch = cell.source instanceof Repeated || cell.source === UNDEFINED;
    const unit = isStretch && !isKnownStretch ? undefined : readScalar(state.run, cells, bit, shape);
    if (unit === 0) return { ...(first ?? { atLeast: count, stop: "terminator" }), atMost: count };
    if (typeof unit !== "number") first ??= { atLeast: count, stop: unit === UNDEFINED ? "undefined" : "unknown" };
    bit += isStretch ? Math.floor((Math.min(cell.end, limit) - bit) / width) * width : width;
  }
  const stop = bit + width > limit && limit < FAR ? "end" : "unknown";
  return { ...(first ?? { atLeast: (bit - start) / width, stop }), atMost: undefined };
}

/** The length of a string, which is the same term for as long as its object is not written. */
export function stringLength(state: State, at: Location, unitSize: number): Term {
  const { run } = state;
  const contents = contentsOf(state, at.object);
  const scan = scanString(state, at, unitSize);
  if (scan.stop === "terminator") return scan.atLeast;
  const recorded = at.index ? undefined : recordedLength(state, contents, at.offset, unitSize);
  if (recorded !== undefined) return recorded;
  const key = `${at.index?.id} ${at.offset} ${unitSize}`;
  contents.lengths ??= new Map();
  let length: Term | undefined = contents.lengths.get(key);
  if (length === undefined) {
    const { extent } = contents;
    const room =
      typeof extent === "number" ? Math.floor((extent - (at.index ? 0 : at.offset)) / unitSize) - 1 : undefined;
    const unbounded = longestString(run.sizeKind);
    const max = scan.atMost ?? (room !== undefined && room >= scan.atLeast ? room : unbounded);
    const meaning: Meaning = { kind: "length", object: at.object };
    length =
      max === scan.atLeast ? max : run.terms.atom(run.sizeKind, meaning, contents.flags & INHERITED, scan.atLeast, max);
    contents.lengths.set(key, length);
  }
  return length;
}

/** The length that follows from what is known of a string that begins at or before `offset`. */
function recordedLength(state: State, contents: Contents, offset: number, unitSize: number): Term | undefined {
  const { text } = contents;
  const measured = contents.lengths?.get(`undefined 0 ${unitSize}`);
  const fact =
    text?.unitSize === unitSize ? text : measured instanceof Sym ? { offset: 0, length: measured } : undefined;
  if (!fact) return undefined;
  const skipped = (offset - fact.offset) / unitSize;
  if (!Number.isInteger(skipped) || skipped < 0 || state.constraints.min(fact.length) < skipped) return undefined;
  return state.run.terms.arithmetic("sub", fact.length, skipped, state.run.sizeKind);
}

/** Records the length of a string that has just been written. */
export function setStringLength(state: State, at: Location, unitSize: number, length: Term): void {
  if (at.index || isImmutable(at.object)) return;
  const contents = contentsOf(state, at.object);
  state.write(contents.withCells(contents.cells, contents.view, { offset: at.offset, unitSize, length }));
}
