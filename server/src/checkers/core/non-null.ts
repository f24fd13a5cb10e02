import { defineChecker } from "../../engine/checker";
import type { FunctionRef } from "../../ir/ir";
import { isConstant } from "../../ir/operand";
import { guardRepair } from "../guard-repair";
import { ordinal } from "../wording";

/** `nonnull` without numbers covers every pointer. */
function isNonNull({ attributes }: FunctionRef, index: number): boolean {
  return attributes.some(({ name, args }) => name === "nonnull" && (args.length === 0 || args.includes(index + 1)));
}

const declaration = "__attribute__((nonnull)) void greet(const char *name);\n\nvoid run(const char *name) {\n";

export const nonNullParameter = defineChecker({
  name: "core.NonNullParamChecker",
  summary: "A null pointer is passed for a parameter that is declared `nonnull`.",
  cwe: 476,
  cert: ["EXP34-C"],
  severity: "high",
  profiles: ["default", "security"],
  models: true,
  example: {
    faulty: `${declaration}  if (!name) greet(name);\n}\n`,
    repaired: `${declaration}  if (name) greet(name);\n}\n`,
  },
  on: {
    beforeCall(path, { callee, args }) {
      if (!callee?.attributes.length) return;
      for (let i = 0; i < args.length && !path.hasFinished; i++) {
        const argument = args[i]!;
        if (argument.type.kind !== "pointer" || !isNonNull(callee, i)) continue;
        if (!path.mustBeZero(argument)) {
          path.assumeNonZero(argument);
          continue;
        }
        const name = isConstant(argument.operand) ? "" : path.describe(argument, "");
        const parameter = `the ${ordinal(i + 1)} argument of \`${callee.name}\`, which must not be null`;
        path.fail(`${name ? `${name} is null when it` : "Null"} is passed as ${parameter}`, {
          title: "Null passed for a nonnull parameter",
          track: argument,
          repair: name ? guardRepair(path, argument.site, "null") : undefined,
        });
      }
    },
  },
});
