import { defineChecker } from "../../engine/checker";
import { isTerm } from "../../engine/values/value";
import { spellType } from "../../frontend/type-spelling";
import { isConstant } from "../../ir/operand";

const example = (value: number) =>
  `enum level { LOW, HIGH };\n\nenum level top(void) {\n  int n = ${value};\n  return (enum level)n;\n}\n`;

export const enumCastOutOfRange = defineChecker({
  name: "optin.core.EnumCastOutOfRange",
  summary: "A value that is none of an enumeration's constants is cast to it.",
  doc: "An enumeration whose constants are flags to be combined gets reports too.",
  cwe: 704,
  severity: "medium",
  profiles: ["extreme"],
  example: { faulty: example(2), repaired: example(1) },
  on: {
    cast(path, { instruction: { from, to, explicit }, operand }) {
      const constants = explicit && to.kind === "int" ? to.enumeration?.constants : undefined;
      const { value } = operand;
      if (!constants?.length || from.kind !== "int" || to.kind !== "int" || !isTerm(value)) return;
      const converted = path.terms.cast(value, to.int);
      if (constants.some((constant) => path.canBe(path.compare("eq", converted, constant.value, to.int), true))) return;
      const shown = path.show(value);
      const name = isConstant(operand.operand) ? "The value" : path.describe(operand, "The value");
      path.report(`${name} is ${shown ? `${shown}, which is ` : ""}none of the constants of \`${spellType(to)}\``, {
        title: "Cast to an enumeration out of range",
        track: operand,
      });
    },
  },
});
