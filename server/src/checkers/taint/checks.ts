import { defineCheck } from "../../engine/checker";

const program = (statement: string) =>
  `#include <stdio.h>\n\nint main(int argc, char **argv) {\n  if (argc > 1)\n    ${statement};\n}\n`;

export const taintPropagation = defineCheck({
  name: "optin.taint.TaintPropagation",
  aliases: ["alpha.security.taint.TaintPropagation"],
  summary: "Follows input from outside the program, and reports it where the `Config` file names a sink.",
  doc: "With it on, other checks also report the indices and sizes that input can drive out of range. [Library models](library-models.md#taint) lists the sources and describes the file.",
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
