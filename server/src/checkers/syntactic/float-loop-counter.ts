import { defineChecker } from "../../engine/checker";
import type { Expression, Variable } from "../../frontend/ast";
import { spellType } from "../../frontend/type-spelling";
import { asWritten } from "../../ir/syntax";
import { VariableUses } from "../../ir/variable-uses";
import { walk } from "../../ir/walk";

/** The floating variable that a loop's condition compares and that its third clause changes. */
function floatingCounter(condition: Expression, step: Expression): Variable | undefined {
  if (condition.kind !== "compare" || condition.left.type.kind !== "float") return undefined;
  const { written } = new VariableUses().scan(step);
  return [condition.left, condition.right]
    .map(asWritten)
    .flatMap((operand) => (operand.kind === "variable" ? operand.variable : []))
    .find((variable) => variable.type.kind === "float" && written.has(variable));
}

export const floatLoopCounter = defineChecker({
  name: "security.FloatLoopCounter",
  summary: "A `for` loop is counted by a floating variable, so rounding decides how often it runs.",
  cwe: 1339,
  cert: ["FLP30-C"],
  severity: "medium",
  profiles: ["sensitive", "security"],
  example: {
    faulty: "void plot(float);\n\nvoid curve(void) {\n  for (float x = 0.1f; x <= 1.0f; x += 0.1f) plot(x);\n}\n",
    repaired: "void plot(float);\n\nvoid curve(void) {\n  for (int i = 1; i <= 10; i++) plot(i / 10.0f);\n}\n",
  },
  on: {
    inspectFunction(inspection) {
      walk(inspection.fn.syntax.block, (loop) => {
        if (loop.kind !== "for" || !loop.condition || !loop.step) return;
        const counter = floatingCounter(loop.condition, loop.step);
        if (!counter) return;
        inspection.report({
          message: `The loop is counted by \`${counter.name}\`, a \`${spellType(counter.type)}\`, so rounding decides how often it runs`,
          title: "Floating loop counter",
          site: loop.condition,
        });
      });
    },
  },
});
