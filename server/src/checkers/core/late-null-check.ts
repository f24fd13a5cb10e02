/** A test for null of a variable that every way to the test has already dereferenced. It needs no paths. */
import { defineChecker } from "../../engine/checker";
import { producerOf, unconverted, variableOf } from "../../ir/definitions";
import { flowOf } from "../../ir/flow";
import type { Access, Block, Branch, IrFunction, Local, Operand, Site } from "../../ir/ir";
import { constantOf } from "../../ir/operand";
import { targetOf } from "../../ir/steps";

/** The pointer variable that an access goes through. */
function dereferenced(fn: IrFunction, access: Access): Local | undefined {
  let address = access.address;
  for (let step = producerOf(fn, address); step?.op === "offset"; step = producerOf(fn, address)) address = step.base;
  return variableOf(fn, unconverted(fn, address));
}

/** The pointer variable that a branch compares with null. */
function tested(fn: IrFunction, { condition }: Branch): Local | undefined {
  const isZero = (operand: Operand): boolean => {
    const constant = constantOf(fn, operand);
    return constant?.kind === "int" && constant.value === 0;
  };
  const test = producerOf(fn, condition);
  const isEquality = test?.op === "compare" && (test.operator === "eq" || test.operator === "ne");
  const operand = !isEquality ? condition : isZero(test.right) ? test.left : isZero(test.left) ? test.right : condition;
  const variable = variableOf(fn, unconverted(fn, operand));
  return variable?.type.kind === "pointer" ? variable : undefined;
}

/** Searches backward. Gives a dereference, if there is one on every way from where the variable got its value. */
function earlierAccess(fn: IrFunction, start: Block, variable: Local): Access | undefined {
  const { predecessors } = flowOf(fn);
  const seen = new Set<number>();
  const waiting = [start.index];
  let found: Access | undefined;
  for (let index = waiting.pop(); index !== undefined; index = waiting.pop()) {
    const last = fn.blocks[index]!.instructions.findLast(
      (step) =>
        targetOf(step) === variable.register ||
        ((step.op === "load" || step.op === "store") && dereferenced(fn, step) === variable),
    );
    if (last?.op === "load" || last?.op === "store") {
      found ??= last;
      continue;
    }
    if (last || index === 0) return undefined;
    for (const before of predecessors[index]!) if (!seen.has(before) && seen.add(before)) waiting.push(before);
  }
  return found;
}

/** Whether an earlier test, on which the access depends, has made both of them safe. */
function wasTestedBefore(fn: IrFunction, access: Access, variable: Local): boolean {
  const { dominator, blockOf } = flowOf(fn);
  for (let index = dominator[blockOf[access.id]!]!; index >= 0; index = dominator[index]!) {
    const { terminator } = fn.blocks[index]!;
    if (terminator.op === "branch" && tested(fn, terminator) === variable) return true;
  }
  return false;
}

const head = "struct list { int size; };\n\nint size(struct list *list) {\n";

export const lateNullCheck = defineChecker({
  name: "core.NullCheckAfterDereference",
  summary: "A pointer is tested for null after it has been dereferenced.",
  doc: "Either the test comes too late or it is needless. A test that a macro makes, or that repeats an earlier one, is not reported.",
  cwe: 476,
  cert: ["EXP34-C"],
  severity: "medium",
  profiles: ["default"],
  example: {
    faulty: `${head}  int n = list->size;\n  if (!list) return 0;\n  return n;\n}\n`,
    repaired: `${head}  if (!list) return 0;\n  return list->size;\n}\n`,
  },
  on: {
    inspectFunction(inspection) {
      const { fn } = inspection;
      const { sources } = fn.unit;
      const isWrittenOut = ({ first }: Site): boolean => !sources.isFromMacro(first) || !sources.isFromMacro(first - 1);
      const reported = new Set<Access>();
      for (const block of fn.blocks) {
        const { terminator } = block;
        if (terminator.op !== "branch" || !isWrittenOut(terminator.site)) continue;
        const variable = tested(fn, terminator);
        const access = variable && earlierAccess(fn, block, variable);
        if (!access || reported.has(access) || wasTestedBefore(fn, access, variable)) continue;
        reported.add(access);
        const place = fn.unit.spell(access.placeSite);
        inspection.report({
          message: `\`${variable.name}\` is tested for null after it has been dereferenced${place ? ` in \`${place}\`` : ""}`,
          title: "Null check after the dereference",
          site: terminator.site,
          notes: [{ site: access.placeSite, message: `\`${variable.name}\` is dereferenced here` }],
        });
      }
    },
  },
});
