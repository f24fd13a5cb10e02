/** Uses of values that were never written. Copying a whole struct is no use of its members. */
import { defineCheck, defineFamily, type BinaryEvent } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import type { Path } from "../../engine/path";
import { liveRegistersAfter } from "../../engine/state/code";
import { operatorSymbol } from "../../engine/values/show";
import { UNDEFINED, type Expression } from "../../engine/values/value";
import { isScalar } from "../../frontend/types";
import type { Arithmetic, Compare, Instruction, Move } from "../../ir/ir";

function check(name: string, summary: string, use: string): Check {
  const example = (start: string) =>
    `int pick(int *table, int ready) {\n  int n${start};\n  if (ready) n = 1;\n  ${use}\n}\n`;
  return defineCheck({
    name,
    summary,
    cwe: 457,
    cert: ["EXP33-C"],
    severity: "high",
    profiles: ["default", "security"],
    example: { faulty: example(""), repaired: example(" = 0") },
  });
}

const operand = check(
  "core.UndefinedBinaryOperatorResult",
  "An operand of a binary operator is uninitialized.",
  "return n + 1;",
);
const assign = check(
  "core.uninitialized.Assign",
  "An uninitialized value is assigned, or updated in place.",
  "*table = n;\n  return 0;",
);
const branch = check("core.uninitialized.Branch", "A branch depends on an uninitialized value.", "return n ? 2 : 3;");
const returned = check("core.uninitialized.UndefReturn", "A function returns an uninitialized value.", "return n;");
const subscript = check("core.uninitialized.ArraySubscript", "An array index is uninitialized.", "return table[n];");

function fail(path: Path, check: Check, culprit: Expression, use: string, how: "fail" | "report" = "fail"): void {
  const message = `${path.describe(culprit, "A value")} is uninitialized when it is ${use}`;
  path[how](message, { check, title: "Use of an uninitialized value", track: culprit });
}

function isNeverRead({ frame: { code } }: Path, move: Move): boolean {
  const block = code.flow.blockOf[move.id]!;
  return !liveRegistersAfter(code, block, code.fn.blocks[block]!.instructions.indexOf(move)).includes(move.target);
}

/** Whether the variable gets another value after this one, its first. */
function isSetElsewhere({ frame: { fn } }: Path, move: Move): boolean {
  const isOther = (step: Instruction) => step.op === "move" && step.target === move.target && step.write === "assign";
  return move.write === "initialize" && fn.blocks.some(({ instructions }) => instructions.some(isOther));
}

function checkOperands(path: Path, { instruction, left, right }: BinaryEvent<Arithmetic | Compare>): void {
  if (left.value !== UNDEFINED && right.value !== UNDEFINED) return;
  const culprit = left.value === UNDEFINED ? left : right;
  const { form, operator } = instruction;
  const sign = operatorSymbol(operator);
  // The result of any other form is uninitialized in turn, and is reported where it is used.
  if (form === "step") fail(path, assign, culprit, operator === "add" ? "incremented" : "decremented");
  else if (form === "compound") fail(path, assign, culprit, `used in \`${sign}=\``);
  else if (form === "binary") fail(path, operand, culprit, `used as an operand of \`${sign}\``);
}

export const uninitialized = defineFamily({
  name: "core.Uninitialized",
  checks: [operand, assign, branch, returned, subscript],
  models: true,
  on: {
    arithmetic: checkOperands,
    compare: checkOperands,
    offset(path, { instruction, base, index }) {
      if (instruction.form === "subscript") {
        if (index?.value === UNDEFINED) fail(path, subscript, index, "used as an index");
      } else if (index && (index.value === UNDEFINED || base.value === UNDEFINED)) {
        fail(path, operand, base.value === UNDEFINED ? base : index, "used in pointer arithmetic");
      }
    },
    assign(path, { instruction, assigned }) {
      if (assigned.value !== UNDEFINED || instruction.write === "internal" || !isScalar(instruction.type)) return;
      // `int x = x;` is the customary way to tell a compiler that `x` needs no initial value.
      if (instruction.op === "move" && instruction.write === "initialize" && instruction.value === instruction.target)
        return;
      // Exchanging two objects of which one is only partly filled is harmless.
      if (path.frame.parent && /swap/i.test(path.frame.fn.ref.name)) return;
      const use = instruction.write === "initialize" ? "used as an initializer" : "assigned";
      if (instruction.op !== "move" || !isNeverRead(path, instruction)) return fail(path, assign, assigned, use);
      // A copy that nothing reads must not hide the bugs after it. One that is replaced before its use is harmless.
      if (!isSetElsewhere(path, instruction)) fail(path, assign, assigned, use, "report");
    },
    branch(path, { instruction, operand }) {
      if (operand.value !== UNDEFINED) return;
      fail(path, branch, operand, instruction.op === "computed-jump" ? "used as the target of `goto`" : "tested");
    },
    return(path, event) {
      const { fn, call } = path.frame;
      if (event.returned?.value !== UNDEFINED || !isScalar(fn.ref.type.returns)) return;
      if (!call || call.result === "used") fail(path, returned, event.returned, "returned");
    },
  },
});
