/** A destructor that frees a struct, and forgets a member that the constructor fills. */
import type { CallEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { memberSlot } from "../../ir/slots";
import type { Released } from "../../models/summary";
import { roleAt } from "../resources/arguments";
import { mallocCheck } from "./checks";

function frees(call: CallEvent, index: number): boolean {
  const isFreed = ({ what }: Released) => what.op === "argument" && what.position === index + 1;
  // One that also reaches into the object is a destructor itself, and gets the report.
  const isPlain = call.summary?.effects.reaches.every(
    ({ root, beneath }) => root !== index + 1 || beneath.length === 0,
  );
  const isUntyped = call.instruction.calleeType.parameters[index];
  const takesAnything = isUntyped?.kind === "pointer" && isUntyped.pointee.kind === "void";
  if (call.summary)
    return isPlain === true && takesAnything && call.summary.outcomes.some(({ releases }) => releases.some(isFreed));
  return roleAt(call, index)?.resource?.action === "release" && call.model?.result?.kind !== "allocated";
}

export function checkDestructor(path: Path, call: CallEvent): void {
  if (path.frame.parent) return;
  call.args.forEach((given, index) => {
    const { value } = given;
    if (!(value instanceof Sym) || value.op !== "atom" || meaningOf(value).kind !== "parameter") return;
    const type = call.instruction.args[index]!.writtenType;
    if (type.kind !== "pointer" || type.pointee.kind !== "record" || !frees(call, index) || path.mustBeZero(value))
      return;
    for (const field of type.pointee.record.fields) {
      const slot = field.type.kind === "pointer" ? memberSlot(type.pointee, field.offset) : undefined;
      const filled = slot && path.program.habitOf(slot)?.forgotten;
      if (!filled || path.mustBeZero(path.read(path.locate(value, field.offset)!, field.type))) continue;
      const member = `${path.spell(given) ?? ""}->${field.name}`;
      const line = path.lineOf({ ...path.here(), within: () => filled.place });
      path.report(
        `\`${member}\` is leaked: \`${filled.by}\` allocates it on ${line}, and nothing frees it before ${path.describe(given, "its struct")} is freed`,
        {
          check: mallocCheck,
          title: "Member that is never freed",
          cwe: 401,
          verbatim: true,
        },
      );
    }
  });
}
