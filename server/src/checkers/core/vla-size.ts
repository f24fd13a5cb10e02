import { defineChecker } from "../../engine/checker";
import { isTerm, UNDEFINED } from "../../engine/values/value";
import { multiply } from "../../support/int";

const example = (test: string) =>
  `void fill(int *);\n\nvoid run(int n) {\n  if (n ${test} 0) {\n    int items[n];\n    fill(items);\n  }\n}\n`;

export const vlaSize = defineChecker({
  name: "core.VLASize",
  summary: "The length of a variable-length array is uninitialized, zero, negative or too large.",
  cwe: 131,
  cert: ["ARR32-C"],
  severity: "high",
  profiles: ["default", "security"],
  models: true,
  example: { faulty: example("<="), repaired: example(">") },
  on: {
    bound(path, { instruction, operand }) {
      const { value } = operand;
      const start = () => `The length of a variable-length array, ${path.describe(operand, "its bound")}, is`;
      const details = { title: "Bad length of a variable-length array", track: operand };
      if (value === UNDEFINED) return path.fail(`${start()} uninitialized`, { ...details, cwe: 457 });
      if (!isTerm(value)) return;
      const isEmpty = path.compare("le", value, 0, instruction.type.int);
      if (path.truth(isEmpty)) {
        return path.fail(`${start()} ${path.show(value) ?? "at most 0"}, but must be positive`, {
          ...details,
          because: isEmpty,
        });
      }
      if (multiply(path.min(value), instruction.elementSize ?? 1) > path.kinds.size.max) {
        return path.fail(`${start()} ${path.min(value)} or more, so its size does not fit in \`size_t\``, details);
      }
      path.assume(isEmpty, false);
    },
  },
});
