import type { Span } from "../source-map";
import type { Target } from "../target";
import { alignOf, ATOMIC, type CType, type Field, type RecordDefinition, sizeOf } from "../types";

export interface Member {
  readonly name: string | undefined;
  readonly type: CType;
  /** For a bit-field. */
  readonly width: number | undefined;
  readonly packed: boolean;
  /** What `aligned` or `_Alignas` asks for; 0 if nothing. */
  readonly align: number;
  readonly span: Span;
}

export interface LayoutRules {
  readonly packed: boolean;
  readonly align: number;
  /** The cap of `#pragma pack`; 0 if none. */
  readonly pack: number;
  readonly microsoft: boolean;
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** An atomic object is aligned to its size if one instruction could move it. */
export function naturalAlign(type: CType): number {
  const size = type.qualifiers & ATOMIC && type.kind !== "array" ? sizeOf(type) : undefined;
  return Math.max(alignOf(type), size !== undefined && [2, 4, 8, 16].includes(size) ? size : 1);
}

/** Places the members as gcc does, and completes the record. Positions are in bits. */
export function layOut(record: RecordDefinition, members: readonly Member[], rules: LayoutRules, target: Target): void {
  const capped = (align: number) => (rules.pack ? Math.min(align, rules.pack) : align);
  let end = 0;
  let recordAlign = Math.max(rules.align, 1);
  /** Microsoft's rules: the size of the unit that bit-fields are filling, and how much of it is left. */
  let unitBits = 0;
  let unitLeft = 0;

  record.fields = members.map(({ name, type, width, span, ...member }): Field => {
    const typeBits = (sizeOf(type) ?? 0) * 8;
    const natural = naturalAlign(type);
    const packed = rules.packed || member.packed;
    const align = capped(Math.max(packed ? 1 : natural, member.align));
    let start = record.isUnion ? 0 : end;
    let taken = width ?? typeBits;
    let demanded = align;
    if (width === undefined) {
      start = roundUp(start, align * 8);
      unitBits = 0;
    } else if (rules.microsoft) {
      if (packed) demanded = 1;
      if (width === 0) {
        if (unitBits === 0 || record.isUnion) demanded = 1;
        else [start, demanded] = [roundUp(start, align * 8), capped(natural)];
        unitBits = 0;
      } else if (record.isUnion) {
        taken = width;
      } else if (unitBits === typeBits && width <= unitLeft) {
        start -= unitLeft;
        unitLeft -= width;
      } else {
        if (unitBits !== typeBits || member.align) start = roundUp(start, align * 8);
        [taken, unitBits, unitLeft] = [typeBits, typeBits, typeBits - width];
      }
    } else {
      if (member.align) start = roundUp(start, capped(member.align) * 8);
      const straddles = !packed && !rules.pack && roundUp((start % (natural * 8)) + width, natural * 8) > typeBits;
      if (width === 0 || straddles) start = roundUp(start, natural * 8);
      if (width === 0) demanded = natural;
      else if (rules.pack) demanded = capped(Math.max(natural, member.align));
      if (name === undefined && !target.unnamedBitfieldsAlign) demanded = 1;
    }
    recordAlign = Math.max(recordAlign, demanded);
    end = Math.max(end, start + taken);
    const bits = width === undefined ? undefined : { start: start % 8, width };
    return { name, type, offset: Math.floor(start / 8), bits, span };
  });
  record.align = recordAlign;
  record.size = roundUp(end, recordAlign * 8) / 8;
  record.complete = true;
}
