import { isScalar, sizeOf } from "../../frontend/types";
import type { StaticPiece, StringData } from "../../ir/ir";
import type { Run } from "../run";
import { shapeOf } from "../values/atoms";
import { type Cell, FAR, rangeCell, scalarCell, sliceCells, StaticData, ZEROS } from "./cells";
import type { Origin } from "./origin";

/** A string's code units, with zeros after them. */
export class Text extends StaticData {
  constructor(
    id: number,
    readonly data: StringData,
  ) {
    super(id);
  }

  expand(start: number, end: number): Cell[] {
    const { units, unitSize } = this.data;
    const width = unitSize * 8;
    const cells = start < 0 ? [rangeCell(start, 0, ZEROS)] : [];
    for (let i = Math.max(0, Math.floor(start / width)); i < units.length && i * width < end; i++) {
      cells.push(scalarCell(i * width, width, units[i]!));
    }
    if (end > units.length * width) cells.push(rangeCell(units.length * width, FAR, ZEROS));
    return cells;
  }
}

const startOf = (piece: StaticPiece): number => piece.offset * 8 + (piece.field?.bits?.start ?? 0);
const widthOf = (piece: StaticPiece): number => piece.field?.bits?.width ?? (sizeOf(piece.type) ?? 0) * 8;

/** The initial content of a variable of static storage. */
export class Initializer extends StaticData {
  constructor(
    private readonly run: Run,
    private readonly pieces: readonly StaticPiece[],
    /** Stands in for the pieces that are not understood. */
    private readonly unknown: Origin,
  ) {
    super(run.nextId());
  }

  expand(start: number, end: number): Cell[] {
    const { pieces } = this;
    let first = 0;
    for (let high = pieces.length; first < high;) {
      const middle = (first + high) >> 1;
      if (startOf(pieces[middle]!) <= start) first = middle + 1;
      else high = middle;
    }
    const cells: Cell[] = [];
    let covered = start;
    for (let i = Math.max(0, first - 1); i < pieces.length && startOf(pieces[i]!) < end; i++) {
      const piece = pieces[i]!;
      const from = Math.max(startOf(piece), covered);
      const to = Math.min(startOf(piece) + widthOf(piece), end);
      if (to <= from) continue;
      if (from > covered) cells.push(rangeCell(covered, from, ZEROS));
      for (const cell of this.cellsOf(piece, from, to)) cells.push(cell);
      covered = to;
    }
    if (covered < end) cells.push(rangeCell(covered, end, ZEROS));
    return cells;
  }

  private cellsOf(piece: StaticPiece, from: number, to: number): Cell[] {
    const { value, type } = piece;
    const base = startOf(piece);
    if (value.kind === "bytes") {
      return sliceCells(new Text(0, value.data).expand(from - base, to - base), from - base, to - base, base);
    }
    if (value.kind === "unknown" || !isScalar(type)) return [rangeCell(from, to, this.unknown)];
    const scalar = this.run.objects.constant(value) ?? this.unknown.read(this.run.terms, base, shapeOf(type));
    return sliceCells([scalarCell(base, widthOf(piece), scalar)], from, to);
  }
}
