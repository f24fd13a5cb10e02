/** What the repairs of several checkers have in common. */
import type { Repair, ReturnShape } from "../../../shared/report";
import type { Path } from "../engine/path";
import { spellType } from "../frontend/type-spelling";
import type { CType } from "../frontend/types";
import type { IrFunction, Site } from "../ir/ir";

function kindOf(type: CType): ReturnShape["kind"] {
  if (type.kind === "void" || type.kind === "pointer" || type.kind === "float") return type.kind;
  if (type.kind !== "int") return "other";
  return type.rank === "bool" ? "bool" : type.int.signed ? "signed" : "unsigned";
}

export function returnShapeOf(fn: IrFunction): ReturnShape {
  const { returns } = fn.ref.type;
  return { kind: kindOf(returns), spelling: spellType(returns) };
}

/** Leaves the current function before the current instruction if `subject` is null or zero. */
export function guardRepair(path: Path, subject: Site | undefined, against: "null" | "zero"): Repair | undefined {
  const at = path.rangeOf(path.instruction.site);
  const text = subject && path.rangeOf(subject) && path.spell(subject);
  return at && text ? { kind: "guard", at, subject: text, against, returns: returnShapeOf(path.frame.fn) } : undefined;
}
