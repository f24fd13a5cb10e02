import type { Expression } from "../ast";
import type { Span } from "../source-map";
import { spellType } from "../type-spelling";
import type { CType, Field, RecordDefinition } from "../types";
import { decay } from "./conversions";
import { requireComplete } from "./operators";
import { fail, spanAt } from "./source-error";
import { qualified, type TargetTypes } from "./target-types";

/** A member, after the anonymous members that hold it. `index` is its place among its own record's fields. */
export type MemberPath = readonly { readonly field: Field; readonly index: number }[];

const tables = new WeakMap<RecordDefinition, Map<string, MemberPath>>();

function tableOf(record: RecordDefinition): Map<string, MemberPath> {
  const known = tables.get(record);
  if (known) return known;
  const table = new Map<string, MemberPath>();
  record.fields.forEach((field, index) => {
    if (field.name !== undefined) table.set(field.name, [{ field, index }]);
    else if (field.type.kind === "record") {
      for (const [name, path] of tableOf(field.type.record)) table.set(name, [{ field, index }, ...path]);
    }
  });
  tables.set(record, table);
  return table;
}

export function findMember(type: CType, name: string, span: Span): MemberPath {
  if (type.kind !== "record") fail(`'${spellType(type)}' is no struct or union, so it has no member '${name}'`, span);
  requireComplete(type, span);
  return tableOf(type.record).get(name) ?? fail(`'${spellType(type)}' has no member '${name}'`, spanAt(span.last));
}

export function member(types: TargetTypes, object: Expression, arrow: boolean, name: string, span: Span): Expression {
  const { first, last, at } = span;
  let base = arrow ? decay(types, object) : object;
  let type = base.type;
  if (arrow)
    type = type.kind === "pointer" ? type.pointee : fail(`'->' needs a pointer, not '${spellType(type)}'`, span);
  for (const { field } of findMember(type, name, span)) {
    type = qualified(field.type, type.qualifiers);
    base = { kind: "member", type, first, last, at, base, arrow, field };
    arrow = false;
  }
  return base;
}
