/** What the repairs of several checkers have in common. */
import type { ReturnShape } from "../../../shared/report";
import { spellType } from "../frontend/type-spelling";
import type { CType } from "../frontend/types";
import type { IrFunction } from "../ir/ir";

function kindOf(type: CType): ReturnShape["kind"] {
  if (type.kind === "void" || type.kind === "pointer" || type.kind === "float") return type.kind;
  if (type.kind !== "int") return "other";
  return type.rank === "bool" ? "bool" : type.int.signed ? "signed" : "unsigned";
}

export function returnShapeOf(fn: IrFunction): ReturnShape {
  const { returns } = fn.ref.type;
  return { kind: kindOf(returns), spelling: spellType(returns) };
}
