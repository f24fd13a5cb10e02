/** Reads and writes of a path's memory. */
import { type BitField, type CType, isScalar, sizeOf } from "../../frontend/types";
import { add, type Int, intKind, wrap } from "../../support/int";
import type { Sym, Term } from "../solver/terms";
import type { State } from "../state/state";
import { intShape, type Shape, shapeOf } from "../values/atoms";
import { linearForm, linearRange } from "../values/linear";
import { Aggregate, flagsOf, HANDLE, INHERITED, isTerm, UNDEFINED, type Value } from "../values/value";
import {
  type Cell,
  FAR,
  findCell,
  rangeCell,
  readScalar,
  Repeated,
  scalarCell,
  sliceCells,
  spliceCells,
} from "./cells";
import { type Contents, isImmutable, type View } from "./contents";
import { escapeCells } from "./escape";
import { initialContents, laterContents } from "./initial-contents";
import type { Location, MemoryObject } from "./objects";
import { Origin } from "./origin";

/** A read at an unknown index looks at this many elements at most, to bound its result. */
const MAX_TABLE_SCAN = 320;
/** An object with more cells than this is forgotten, which keeps each write cheap. */
const MAX_CELLS = 2048;
const FAR_BYTES = FAR / 16;

export function contentsOf(state: State, object: MemoryObject): Contents {
  const known = state.memory.get(object.id);
  if (known) return known;
  const { run } = state;
  const contents =
    run.summarizing && state.isDisturbed
      ? laterContents(run, object)
      : initialContents(run, object, state.atProgramStart);
  // Only what has been looked at needs to be forgotten later, so looking is recorded.
  if (!isImmutable(object)) state.remember(contents);
  return contents;
}

/** Where `pointer + offset` points on this path. */
export function locate(state: State, pointer: Term, offset = 0): Location {
  const location = state.run.objects.locate(pointer);
  const { object, index } = location;
  if (index) {
    const [low, high] = linearRange(linearForm(index), state.constraints);
    if (low === high) {
      const known = wrap(low, intKind(index.kind.bits, true));
      return { object, index: undefined, offset: location.offset + offset + Number(known) };
    }
  }
  return offset === 0 ? location : { object, index, offset: location.offset + offset };
}

/** Whether cells can be kept for `size` bytes at this place. */
export function isNear({ offset }: Location, size: number): boolean {
  return offset > -FAR_BYTES && offset + size < FAR_BYTES;
}

/** The bits that an access of `size` bytes may touch, whatever its index turns out to be. */
export function reachOf(state: State, contents: Contents, at: Location, size: number): [number, number] {
  const [low, high] = at.index ? linearRange(linearForm(at.index), state.constraints) : [0, 0];
  const clamp = (bytes: Int): number => Math.max(-FAR, Math.min(FAR, Number(bytes) * 8));
  // With nothing known of the index, `s->items[i]` still does not mean the members before `items`.
  const start = low < -FAR_BYTES && at.offset > 0 ? at.offset * 8 : clamp(add(low, at.offset));
  const end = clamp(add(high, at.offset + size));
  const { extent } = contents;
  const [from, to] = typeof extent === "number" ? [Math.max(start, 0), Math.min(end, extent * 8)] : [start, end];
  return from < to ? [from, to] : [-FAR, FAR];
}

export function mixedOrigin(state: State, contents: Contents): Origin {
  return (contents.mixed ??= new Origin(state.run.nextId(), contents.object, contents.flags & INHERITED, false));
}

/** The cells of an object as seen from an unknown index, for an access that may touch `start..end`. */
function viewCells(state: State, contents: Contents, index: Sym, start: number, end: number): readonly Cell[] {
  if (contents.view?.index === index) return contents.view.cells;
  const cell = contents.cells[findCell(contents.cells, start)]!;
  const { source } = cell;
  if (cell.end >= end) {
    if (source instanceof Origin) return [rangeCell(-FAR, FAR, source.at(index), cell.base)];
    if (source === UNDEFINED || source instanceof Repeated) return [rangeCell(-FAR, FAR, source)];
  }
  // The read may give any of the handles in there, and we could not tell which.
  if (contents.flags & HANDLE) escapeCells(state, sliceCells(contents.cells, start, end));
  return [rangeCell(-FAR, FAR, mixedOrigin(state, contents).at(index))];
}

/** The cells of `size` bytes, moved to start at 0. */
export function readCells(state: State, at: Location, size: number): Cell[] {
  if (size <= 0) return [];
  if (!isNear(at, size)) return [rangeCell(0, Math.min(size * 8, FAR), state.freshOrigin(undefined, 0))];
  const contents = contentsOf(state, at.object);
  const cells = at.index ? viewCells(state, contents, at.index, ...reachOf(state, contents, at, size)) : contents.cells;
  const slice = sliceCells(cells, at.offset * 8, (at.offset + size) * 8, -at.offset * 8);
  for (const { source } of slice) if (source instanceof Origin) source.isSeen = true;
  return slice;
}

export function load(state: State, at: Location, type: CType, bits?: BitField): Value {
  if (!isScalar(type)) return new Aggregate(readCells(state, at, sizeOf(type) ?? 0));
  if (!bits || type.kind !== "int") return loadScalar(state, at, 0, shapeOf(type));
  const value = loadScalar(state, at, bits.start, intShape(intKind(bits.width, type.int.signed)));
  return isTerm(value) ? state.run.terms.cast(value, type.int) : value;
}

export function loadScalar(state: State, at: Location, skippedBits: number, shape: Shape): Value {
  const size = (skippedBits + shape.kind.bits + 7) >> 3;
  if (!isNear(at, size)) return state.fresh(shape);
  const { run } = state;
  const contents = contentsOf(state, at.object);
  const bit = at.offset * 8 + skippedBits;
  if (!at.index) {
    const value = readScalar(run, contents.cells, bit, shape);
    if (value !== undefined) return value;
    if (contents.flags & HANDLE) escapeCells(state, sliceCells(contents.cells, bit, bit + shape.kind.bits));
    return mixedOrigin(state, contents).read(run.terms, bit, shape);
  }
  const [start, end] = reachOf(state, contents, at, size);
  const cells = viewCells(state, contents, at.index, start, end);
  const { source } = cells[0]!;
  if (cells.length === 1 && source instanceof Origin && source.parent === contents.mixed && !shape.isFloat) {
    const bounds = tableBounds(state, contents, at, bit, shape, start, end);
    if (bounds) return bounds[0] === bounds[1] ? bounds[0] : source.read(run.terms, bit, shape, ...bounds);
  }
  return readScalar(run, cells, bit, shape) ?? mixedOrigin(state, contents).at(at.index).read(run.terms, bit, shape);
}

const scannedTables = new WeakMap<Contents, Map<string, [Int, Int] | undefined>>();

/** The least and greatest of the values that an unknown index can select from a small table. */
function tableBounds(
  state: State,
  contents: Contents,
  at: Location,
  bit: number,
  shape: Shape,
  start: number,
  end: number,
): [Int, Int] | undefined {
  const { scale, constant } = linearForm(at.index!);
  const stride = Math.abs(Number(scale)) * 8;
  const { extent } = contents;
  if (typeof extent !== "number" || (extent * 8) / stride > MAX_TABLE_SCAN || start >= end) return undefined;
  // The whole table is scanned, since the atom that gets these bounds is shared with paths that know less.
  const first = (((bit + Number(constant) * 8) % stride) + stride) % stride;
  const key = `${first} ${stride} ${shape.kind.id}`;
  let scans = scannedTables.get(contents);
  if (!scans) scannedTables.set(contents, (scans = new Map()));
  if (scans.has(key)) return scans.get(key);
  let bounds: [Int, Int] | undefined;
  for (let position = first; position + shape.kind.bits <= extent * 8; position += stride) {
    const value = readScalar(state.run, contents.cells, position, shape);
    if (value === undefined || typeof value === "object") {
      bounds = undefined;
      break;
    }
    bounds = !bounds ? [value, value] : [value < bounds[0] ? value : bounds[0], value > bounds[1] ? value : bounds[1]];
  }
  scans.set(key, bounds);
  return bounds;
}

export function store(state: State, at: Location, type: CType, value: Value, bits?: BitField): void {
  const size = sizeOf(type) ?? 0;
  if (value instanceof Aggregate) return writeCells(state, at, size, value.cells);
  if (!isScalar(type)) {
    const source = value === UNDEFINED ? UNDEFINED : state.freshOrigin(at.object, flagsOf(value) & INHERITED);
    return writeCells(state, at, size, [rangeCell(0, size * 8, source)]);
  }
  if (!bits) return writeCells(state, at, size, [scalarCell(0, shapeOf(type).kind.bits, value)]);
  const kind = intKind(bits.width, type.kind === "int" && type.int.signed);
  const cell = scalarCell(bits.start, bits.width, isTerm(value) ? state.run.terms.cast(value, kind) : value);
  writeCells(state, at, (cell.end + 7) >> 3, [cell]);
}

/** Writes cells whose positions count from `at`, and lie within `size` bytes. */
export function writeCells(state: State, at: Location, size: number, cells: readonly Cell[]): void {
  if (size <= 0 || cells.length === 0 || isImmutable(at.object)) return;
  const old = contentsOf(state, at.object);
  if (old.flags & HANDLE) state.mayHaveLostHandle = true;
  const flags = cells.reduce((all, cell) => all | cell.flags, 0);
  if (!isNear(at, size) || old.cells.length > MAX_CELLS) {
    escapeCells(state, cells);
    return forgetRange(state, old, -FAR, FAR, flags);
  }
  const placed = at.offset === 0 ? cells : sliceCells(cells, 0, size * 8, at.offset * 8);
  if (!at.index) {
    const [start, end] = [at.offset * 8, (at.offset + size) * 8];
    const view = old.view && (old.view.end <= start || old.view.start >= end) ? old.view : undefined;
    const text = old.text && end <= old.text.offset * 8 ? old.text : undefined;
    return state.write(old.withCells(spliceCells(old.cells, placed), view, text));
  }
  if (flags & HANDLE) escapeCells(state, cells);
  const [start, end] = reachOf(state, old, at, size);
  const same = old.view?.index === at.index ? old.view : undefined;
  const view: View = {
    index: at.index,
    cells: spliceCells(viewCells(state, old, at.index, start, end), placed),
    start: Math.min(start, same?.start ?? start),
    end: Math.max(end, same?.end ?? end),
  };
  forgetRange(state, old, start, end, flags, view);
}

/** Makes `start..end` unknown because something may have been written there. What it held may still be there. */
export function forgetRange(state: State, old: Contents, start: number, end: number, flags: number, view?: View): void {
  const forgotten = sliceCells(old.cells, start, end);
  if (old.flags & HANDLE) escapeCells(state, forgotten);
  state.write(old.withCells(spliceCells(old.cells, unknownCells(state, old.object, forgotten, flags)), view));
}

/** Unknown content in place of `cells`. What came from input still does, but does not spread to its neighbours. */
export function unknownCells(state: State, object: MemoryObject, cells: readonly Cell[], flags: number): Cell[] {
  const result: Cell[] = [];
  let start = cells[0]!.start;
  cells.forEach((cell, i) => {
    const inherited = (cell.flags | flags) & INHERITED;
    const next = cells[i + 1];
    if (next && ((next.flags | flags) & INHERITED) === inherited) return;
    result.push(rangeCell(start, cell.end, state.freshOrigin(object, inherited)));
    start = cell.end;
  });
  return result;
}

/**
 * Writes a stretch whose size may be unknown, as a library function does. `cellsFor` gives the cells of its first
 * bytes. The part that is surely written gets them; the part that may be written becomes unknown.
 */
export function writeStretch(
  state: State,
  at: Location,
  size: Term | undefined,
  flags: number,
  cellsFor: (bytes: number) => readonly Cell[],
): void {
  if (isImmutable(at.object)) return;
  const least = size === undefined ? 0 : Math.min(Number(state.constraints.min(size)), FAR_BYTES);
  const most = size === undefined ? FAR_BYTES : Math.min(Number(state.constraints.max(size)), FAR_BYTES);
  const sure = least > 0 && isNear(at, least) ? cellsFor(least) : [];
  if (most > least || (least > 0 && sure.length === 0)) {
    const old = contentsOf(state, at.object);
    const [start, end] = reachOf(state, old, at, most);
    forgetRange(state, old, start, most === FAR_BYTES ? FAR : end, flags);
  }
  writeCells(state, at, least, sure);
}

export function copyBytes(state: State, to: Location, from: Location, size: Term | undefined): void {
  const source = contentsOf(state, from.object);
  const exact = size !== undefined && state.constraints.constant(size) !== undefined;
  if (!exact && source.flags & HANDLE) escapeCells(state, source.cells);
  writeStretch(state, to, size, source.flags, (bytes) => readCells(state, from, bytes));
}
