import { defineChecker, type BinaryEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { isTerm, type Expression } from "../../engine/values/value";
import { spellType } from "../../frontend/type-spelling";
import type { IntType } from "../../frontend/types";
import type { Arithmetic } from "../../ir/ir";
import { isConstant } from "../../ir/operand";

function subject(path: Path, operand: Expression, role: string): string {
  const name = isConstant(operand.operand) ? "" : path.describe(operand, "");
  return `The ${role}${name && ` ${name}`} is ${path.show(operand.value) ?? "out of range"}`;
}

/** Reports if `fault` must hold, and otherwise assumes that it does not. */
function forbid(path: Path, fault: Term, culprit: Expression, message: () => string): void {
  if (path.hasFinished) return;
  if (path.truth(fault) === true) path.fail(message(), { title: "Undefined shift", track: culprit, because: fault });
  else path.assume(fault, false);
}

/** C17 6.5.7p4 and p5, which compilers define all the same. */
function checkSigned(path: Path, { instruction, left, right }: BinaryEvent<Arithmetic>, type: IntType): void {
  const { value } = left;
  if (!type.int.signed || !isTerm(value) || !isTerm(right.value)) return;
  forbid(
    path,
    path.compare("lt", value, 0, type.int),
    left,
    () => `${subject(path, left, "shifted value")}, which is negative`,
  );
  if (path.hasFinished || instruction.operator !== "shl") return;
  const count = path.min(right.value);
  if (BigInt(path.min(value)) << BigInt(count) <= type.int.max) return;
  path.fail(`${subject(path, left, "shifted value")}, and a shift by ${count} takes it out of \`${spellType(type)}\``, {
    title: "Undefined shift",
    cwe: 190,
    track: [left, right],
  });
}

const example = (count: number) =>
  `unsigned mask(int wide) {\n  int bits = wide ? ${count} : 8;\n  return (1u << bits) - 1;\n}\n`;

export const bitwiseShift = defineChecker({
  name: "core.BitwiseShift",
  summary: "A shift's count is negative, or not less than the width of the shifted type.",
  cwe: 1335,
  cert: ["INT34-C"],
  severity: "high",
  profiles: ["default", "portability"],
  options: {
    Pedantic: {
      type: "boolean",
      default: false,
      summary: "Also report the shift of a negative value, and a left shift that overflows a signed type.",
    },
  },
  example: { faulty: example(32), repaired: example(16) },
  on(settings) {
    const isPedantic = settings.option(bitwiseShift, "Pedantic");
    return {
      arithmetic(path, event) {
        const { operator, type, rightType } = event.instruction;
        if ((operator !== "shl" && operator !== "shr") || type.kind !== "int" || rightType.kind !== "int") return;
        const { right } = event;
        const count = right.value;
        if (!isTerm(count)) return;
        const { bits } = type.int;
        if (typeof count !== "number" || count < 0 || count >= bits) {
          const start = () => subject(path, right, "shift count");
          forbid(path, path.compare("lt", count, 0, rightType.int), right, () => `${start()}, which is negative`);
          const tooLarge = path.compare("ge", count, bits, rightType.int);
          forbid(path, tooLarge, right, () => `${start()}, but \`${spellType(type)}\` has only ${bits} bits`);
        }
        if (isPedantic && !path.hasFinished) checkSigned(path, event, type);
      },
    };
  },
});
