/** The initializers of objects of static storage, as data. */
import type { Expression, Initializer } from "../../frontend/ast";
import { foldedValue } from "../../frontend/semantics/constants";
import { isScalar, sizeOf, type CType, type Field } from "../../frontend/types";
import { intKind, wrap } from "../../support/int";
import type { Constant, StaticPiece } from "../ir";
import { staticEvaluator } from "./function";
import { stringFor } from "./initializers";
import type { StaticObject, Symbols } from "./symbols";

const UNKNOWN = { kind: "unknown" } as const;

const firstBit = ({ offset, field }: StaticPiece) => offset * 8 + (field?.bits?.start ?? 0);
const endBit = (piece: StaticPiece) => firstBit(piece) + (piece.field?.bits?.width ?? sizeOf(piece.type)! * 8);

export function staticPieces(symbols: Symbols, { ref, initializer, owner }: StaticObject): StaticPiece[] {
  const evaluate = staticEvaluator(symbols, owner);
  const pieces: StaticPiece[] = [];
  const add = (offset: number, type: CType, field: Field | undefined, source: Initializer): void => {
    if (source.kind === "list") {
      for (const entry of source.entries) add(offset + entry.offset, entry.type, entry.field, entry.value);
    } else if (source.kind === "compound-literal") {
      add(offset, type, field, source.initializer);
    } else if (source.kind === "string") {
      const array = sizeOf(type) === undefined ? source.type : type;
      pieces.push({ offset, type: array, field: undefined, value: { kind: "bytes", data: stringFor(array, source) } });
    } else {
      const constant = isScalar(type) ? (evaluate(source) ?? ofConstVariables(source)) : undefined;
      const bitField = field?.bits && field;
      pieces.push({ offset, type, field: bitField, value: constant ? truncated(constant, bitField) : UNKNOWN });
    }
  };
  if (initializer) add(0, ref.type, undefined, initializer);
  const isInOrder = pieces.every((piece, index) => index === 0 || endBit(pieces[index - 1]!) <= firstBit(piece));
  return (isInOrder ? pieces : lastWins(pieces)).filter(({ value }) => value.kind !== "int" || value.value !== 0);
}

/** Compilers accept `static const int b = a + 1;` where `a` is const, though the standard does not. */
function ofConstVariables(expression: Expression): Constant | undefined {
  const value = expression.type.kind === "int" ? foldedValue(expression) : undefined;
  return value === undefined ? undefined : { kind: "int", value };
}

function truncated(constant: Constant, field: Field | undefined): Constant {
  if (constant.kind !== "int" || !field?.bits || field.type.kind !== "int") return constant;
  return { kind: "int", value: wrap(constant.value, intKind(field.bits.width, field.type.int.signed)) };
}

/** Sorts pieces that designators gave out of order. A later one replaces those that it overlaps (C17 6.7.9p19). */
function lastWins(pieces: readonly StaticPiece[]): StaticPiece[] {
  const numbered = pieces.flatMap(characters).map((piece, order) => ({ piece, order }));
  const kept: typeof numbered = [];
  for (const next of numbered.sort((a, b) => firstBit(a.piece) - firstBit(b.piece))) {
    const last = kept.at(-1);
    if (!last || endBit(last.piece) <= firstBit(next.piece)) kept.push(next);
    else if (last.order < next.order) kept[kept.length - 1] = next;
  }
  return kept.map(({ piece }) => piece);
}

/** A string as its single characters, any of which a designator may replace. */
function characters(piece: StaticPiece): StaticPiece[] {
  const { type, value } = piece;
  if (value.kind !== "bytes" || type.kind !== "array" || type.element.kind !== "int") return [piece];
  const { element } = type;
  return value.data.units.map((unit, index) => ({
    offset: piece.offset + index * element.size,
    type: element,
    field: undefined,
    value: { kind: "int", value: wrap(unit, element.int) },
  }));
}
