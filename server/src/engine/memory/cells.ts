/**
 * A stretch of memory is a sorted list of cells without gaps. Positions are in bits, which makes bit-fields, unions,
 * casts and partial copies one case.
 */
import { fromBig, type Int, intKind, wrap } from "../../support/int";
import { Sym, type Term, type TermTable } from "../solver/terms";
import { intShape, type Shape } from "../values/atoms";
import { floatFromBits, floatToBits } from "../values/floats";
import { FloatValue, hashOf, mix, UNDEFINED, type Undefined, type Value } from "../values/value";
import { Origin } from "./origin";

/** Cells lie within this many bits of an object's start, which keeps positions small integers. */
export const FAR = 2 ** 30 - 64;

/** One byte over and over, as `memset` leaves it. */
export class Repeated {
  constructor(readonly byte: Term) {}
}

export const ZEROS = new Repeated(0);

/** Constant data, which may be large, so that cells are made only for the part that is read. */
export abstract class StaticData {
  constructor(readonly id: number) {}
  /** Cells without gaps that cover at least `start..end`. */
  abstract expand(start: number, end: number): readonly Cell[];
}

export type Source = Term | FloatValue | Undefined | Repeated | Origin | StaticData;

export class Cell {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly source: Source,
    /** Where bit 0 of the source lies. It differs from `start` once a cell has been cut. */
    readonly base: number,
    /** The whole width of a scalar source; 0 for the others. */
    readonly bits: number,
  ) {}

  get flags(): number {
    const { source } = this;
    if (typeof source !== "object") return 0;
    if (source instanceof Sym || source instanceof Origin) return source.flags;
    return source instanceof Repeated && source.byte instanceof Sym ? source.byte.flags : 0;
  }

  hash(): number {
    const { source } = this;
    const content =
      source instanceof Origin || source instanceof StaticData
        ? source.id
        : hashOf(source instanceof Repeated ? source.byte : source);
    return mix(mix(this.start, this.base), content);
  }
}

export function scalarCell(start: number, bits: number, value: Term | FloatValue | Undefined): Cell {
  return new Cell(start, start + bits, value, start, value === UNDEFINED ? 0 : bits);
}

export function rangeCell(start: number, end: number, source: Source, base = 0): Cell {
  return new Cell(start, end, source, base, 0);
}

/** The index of the cell that holds `bit`. */
export function findCell(cells: readonly Cell[], bit: number): number {
  let low = 0;
  let high = cells.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cells[middle]!.end <= bit) low = middle + 1;
    else high = middle;
  }
  return low;
}

function cut(cell: Cell, start: number, end: number, shift: number): Cell {
  if (shift === 0 && start <= cell.start && end >= cell.end) return cell;
  const from = Math.max(cell.start, start) + shift;
  return new Cell(from, Math.min(cell.end, end) + shift, cell.source, cell.base + shift, cell.bits);
}

/** The cells of `start..end`, moved by `shift`. */
export function sliceCells(cells: readonly Cell[], start: number, end: number, shift = 0): Cell[] {
  const result: Cell[] = [];
  for (let i = findCell(cells, start); i < cells.length && cells[i]!.start < end; i++) {
    result.push(cut(cells[i]!, start, end, shift));
  }
  return result;
}

/** `cells` with the stretch that `replacement` covers replaced. */
export function spliceCells(cells: readonly Cell[], replacement: readonly Cell[]): Cell[] {
  const start = replacement[0]!.start;
  const end = replacement[replacement.length - 1]!.end;
  let i = findCell(cells, start);
  const result = cells.slice(0, i);
  if (cells[i]!.start < start) result.push(cut(cells[i]!, -FAR, start, 0));
  for (const cell of replacement) result.push(cell);
  while (i < cells.length && cells[i]!.end <= end) i++;
  if (i < cells.length) result.push(cut(cells[i++]!, end, FAR, 0));
  while (i < cells.length) result.push(cells[i++]!);
  return result;
}

export interface Reader {
  readonly terms: TermTable;
  readonly bigEndian: boolean;
}

/** The scalar at `start`, or undefined if the cells do not add up to a value that can be named. */
export function readScalar(reader: Reader, cells: readonly Cell[], start: number, shape: Shape): Value | undefined {
  const cell = cells[findCell(cells, start)]!;
  const end = start + shape.kind.bits;
  if (cell.end >= end) return readWithin(reader, cell, start, shape);
  const parts = sliceCells(cells, start, end).map((part) => ({
    part,
    value: readWithin(reader, part, part.start, intShape(intKind(part.end - part.start, false))),
  }));
  if (parts.every(({ value }) => value === UNDEFINED)) return UNDEFINED;
  let bits = 0n;
  for (const { part, value } of parts) {
    if (value === undefined || typeof value === "object") return undefined;
    bits |= BigInt(value) << BigInt(reader.bigEndian ? end - part.end : part.start - start);
  }
  return fromBits(fromBig(bits), shape);
}

function fromBits(bits: Int, shape: Shape): Value | undefined {
  return shape.isFloat ? floatFromBits(bits, shape.kind.bits) : wrap(bits, shape.kind);
}

function readWithin(reader: Reader, cell: Cell, start: number, shape: Shape): Value | undefined {
  const { source } = cell;
  const position = start - cell.base;
  const width = shape.kind.bits;
  if (typeof source !== "object" || source instanceof Sym) return readPart(reader, source, cell.bits, position, shape);
  if (source instanceof Origin) return source.read(reader.terms, position, shape);
  if (source instanceof StaticData) {
    return readScalar(reader, source.expand(position, position + width), position, shape);
  }
  if (source instanceof FloatValue) {
    if (shape.isFloat && position === 0 && width === cell.bits) return source;
    const bits = floatToBits(source, cell.bits);
    return bits === undefined ? undefined : readPart(reader, bits, cell.bits, position, shape);
  }
  if (!(source instanceof Repeated)) return UNDEFINED;
  const { byte } = source;
  if (byte === 0) return fromBits(0, shape);
  const skipped = position & 7;
  if (skipped + width <= 8) return readPart(reader, byte, 8, skipped, shape);
  if (typeof byte === "object") return undefined;
  const count = (skipped + width + 7) >> 3;
  const pattern = (((1n << BigInt(count * 8)) - 1n) / 255n) * (BigInt(byte) & 255n);
  return readPart(reader, fromBig(pattern), count * 8, skipped, shape);
}

function readPart(reader: Reader, value: Term, bits: number, position: number, shape: Shape): Value | undefined {
  const { terms } = reader;
  const shift = reader.bigEndian ? bits - position - shape.kind.bits : position;
  if (typeof value !== "object") return fromBits(shift === 0 ? value : fromBig(BigInt(value) >> BigInt(shift)), shape);
  if (shift === 0) return value.kind === shape.kind ? value : terms.cast(value, shape.kind);
  const whole = intKind(bits, false);
  const shifted = terms.arithmetic("shr", terms.cast(value, whole), shift, whole);
  return shifted === undefined ? undefined : terms.cast(shifted, shape.kind);
}
