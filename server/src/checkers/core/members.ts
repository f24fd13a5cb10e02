import { findCell } from "../../engine/memory/cells";
import { UNDEFINED, type Aggregate } from "../../engine/values/value";
import { isScalar, type CType, type Field } from "../../frontend/types";

export interface Member {
  /** As `size.width`. */
  readonly path: string;
  readonly field: Field;
  /** In bits from the start of the outermost struct. */
  readonly start: number;
  readonly end: number;
}

/** The scalar members of a struct, at any depth. Arrays and unions are left out, as they are often filled only in part. */
export function allMembers(outer: CType, offset = 0, prefix = ""): Member[] {
  if (outer.kind !== "record" || outer.record.isUnion) return [];
  return outer.record.fields.flatMap((field) => {
    const { name, type, bits } = field;
    if (!isScalar(type)) return allMembers(type, offset + field.offset, name ? `${prefix}${name}.` : prefix);
    const start = (offset + field.offset) * 8 + (bits?.start ?? 0);
    return name ? [{ path: prefix + name, field, start, end: start + (bits?.width ?? type.size * 8) }] : [];
  });
}

/** Those of which no bit has been written. */
export function unsetMembers(type: CType, { cells }: Aggregate): Member[] {
  if (!cells.some(({ source }) => source === UNDEFINED)) return [];
  return allMembers(type).filter(({ start, end }) => {
    for (let i = findCell(cells, start); i < cells.length && cells[i]!.start < end; i++) {
      if (cells[i]!.source !== UNDEFINED) return false;
    }
    return true;
  });
}
