import type { Expression } from "../../engine/values/value";
import { sizeOf } from "../../frontend/types";
import { expressionAt } from "../../ir/syntax";

/** A trailing array of up to this many elements may be an old-style flexible member. */
const MAX_FLEXIBLE_LENGTH = 8;

/** The size in bytes of the array that the argument names, if that is a member of a struct and cannot be flexible. */
export function memberArraySize({ site }: Expression): number | undefined {
  let written = expressionAt(site);
  while (written?.kind === "cast" || written?.kind === "decay") written = written.operand;
  if (written?.kind !== "member" || written.type.kind !== "array" || !written.type.length) return undefined;
  const { type } = written.base;
  const container = type.kind === "pointer" ? type.pointee : type;
  if (container.kind !== "record" || container.record.isUnion) return undefined;
  const isLast = container.record.fields.at(-1) === written.field;
  return isLast && (written.arrow || written.type.length <= MAX_FLEXIBLE_LENGTH) ? undefined : sizeOf(written.type);
}
