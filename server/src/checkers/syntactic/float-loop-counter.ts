import { defineChecker } from "../../engine/checker";
import { spellType } from "../../frontend/type-spelling";
import { definitionsOf, producerOf, unconverted, variableOf } from "../../ir/definitions";
import { flowOf, type Loop } from "../../ir/flow";
import type { Branch, IrFunction, Local } from "../../ir/ir";

/** The floating variable that a loop's condition compares and that the third clause of its `for` changes. */
function floatingCounter(fn: IrFunction, loop: Loop, test: Branch): Local | undefined {
  const comparison = producerOf(fn, test.condition);
  if (comparison?.op !== "compare" || comparison.form !== "binary") return undefined;
  const { blockOf } = flowOf(fn);
  const headerEnd = endOfForHeader(fn, test.site.last);
  return [comparison.left, comparison.right]
    .map((operand) => variableOf(fn, unconverted(fn, operand)))
    .find(
      (variable) =>
        variable?.type.kind === "float" &&
        definitionsOf(fn, variable.register).some(
          ({ id, site }) => loop.contains(blockOf[id]!) && site.first > test.site.last && site.last < headerEnd,
        ),
    );
}

/** The `)` that follows the `;` after a condition; the condition's own end if it is not that of a `for`. */
function endOfForHeader({ unit, site }: IrFunction, conditionEnd: number): number {
  let depth: number | undefined;
  for (let loc = conditionEnd + 1; loc < site.last; loc++) {
    const token = unit.sources.spelling(loc);
    if (token === "{" || token === "}" || (token === ";" && depth !== undefined)) break;
    if (token === ";") depth = 0;
    else if (depth !== undefined && token === "(") depth++;
    else if (depth !== undefined && token === ")" && depth-- === 0) return loc;
  }
  return conditionEnd;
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
      const { fn } = inspection;
      if (!fn.registerLocals.some(({ type }) => type.kind === "float")) return;
      const reported = new Set<Loop>();
      for (const { index, terminator } of fn.blocks) {
        const loop = flowOf(fn).innermostLoop[index];
        if (!loop || reported.has(loop) || terminator.op !== "branch" || terminator.form !== "loop") continue;
        const counter = floatingCounter(fn, loop, terminator);
        if (!counter) continue;
        reported.add(loop);
        inspection.report({
          message: `The loop is counted by \`${counter.name}\`, a \`${spellType(counter.type)}\`, so rounding decides how often it runs`,
          title: "Floating loop counter",
          site: terminator.site,
        });
      }
    },
  },
});
