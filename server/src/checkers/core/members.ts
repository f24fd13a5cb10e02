import { findCell } from "../../engine/memory/cells";
import { UNDEFINED, type Aggregate } from "../../engine/values/value";
import { sizeOf, type CType, type Field } from "../../frontend/types";

export interface Member {
  /** As `size.width`. */
  readonly path: string;
  readonly field: Field;
}

/**
 * The members of a struct value, at any depth, of which no bit has been written. An array may be filled later and a
 * union is set if any of it is; with `arrays`, an array counts as one member too.
 */
export function unsetMembers(type: CType, { cells }: Aggregate, arrays = false): Member[] {
  const found: Member[] = [];
  const isUnset = (start: number, bits: number): boolean => {
    for (let i = findCell(cells, start); i < cells.length && cells[i]!.start < start + bits; i++) {
      if (cells[i]!.source !== UNDEFINED) return false;
    }
    return bits > 0;
  };
  const visit = (outer: CType, offset: number, prefix: string): void => {
    if (outer.kind !== "record" || outer.record.isUnion) return;
    for (const field of outer.record.fields) {
      const { name, type, bits } = field;
      const start = offset + field.offset;
      if (type.kind === "record" && !type.record.isUnion) visit(type, start, name ? `${prefix}${name}.` : prefix);
      else if (!name || (!arrays && (type.kind === "array" || type.kind === "record"))) continue;
      else if (isUnset(start * 8 + (bits?.start ?? 0), bits?.width ?? (sizeOf(type) ?? 0) * 8)) {
        found.push({ path: prefix + name, field });
      }
    }
  };
  if (cells.some(({ source }) => source === UNDEFINED)) visit(type, 0, "");
  return found;
}
