import { defineCheck } from "../../engine/checker";

const program = (statement: string) =>
  `#include <stdio.h>\n\nint main(int argc, char **argv) {\n  if (argc > 1)\n    ${statement};\n}\n`;

const lookUp = (test: string) =>
  `#include <stdio.h>\n\nint sizes[4];\n\nint chosen(void) {\n  int index = getchar() - '0';\n  return ${test} ? sizes[index] : 0;\n}\n`;

export const taintPropagation = defineCheck({
  name: "optin.taint.TaintPropagation",
  aliases: ["alpha.security.taint.TaintPropagation"],
  summary: "Follows input from outside the program, so that other checks can report what it can do.",
  doc: "With it on, `security.ArrayBound` also reports an index that input can drive out of range. [Library models](library-models.md#taint) lists the sources and describes the file.",
  cwe: 20,
  severity: "high",
  profiles: ["sensitive", "security"],
  options: {
    Config: {
      type: "file",
      default: "",
      summary: "A YAML file of your own sources, propagations, filters and sinks, in clang's format.",
    },
  },
  example: {
    faulty: lookUp("index >= 0"),
    repaired: lookUp("index >= 0 && index < 4"),
    reportedBy: "security.ArrayBound",
  },
});

export const genericTaint = defineCheck({
  name: "optin.taint.GenericTaint",
  aliases: ["alpha.security.taint.TaintPropagation"],
  summary: "Input from outside the program becomes a command, a format string, or the size of a copy.",
  cwe: 20,
  cert: ["ENV33-C", "FIO30-C", "INT04-C", "STR02-C"],
  severity: "high",
  profiles: ["sensitive", "security"],
  example: { faulty: program("printf(argv[1])"), repaired: program('printf("%s", argv[1])') },
});
