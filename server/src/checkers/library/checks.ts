import { defineCheck } from "../../engine/checker";

const duplicate = (test: string) =>
  `#include <stdio.h>\n#include <unistd.h>\n\nint duplicate(FILE *file) {\n  int fd = fileno(file);\n${test}  return dup(fd);\n}\n`;

export const stdCLibraryFunctions = defineCheck({
  name: "unix.StdCLibraryFunctions",
  aliases: ["alpha.unix.StdCLibraryFunctions", "alpha.unix.StdCLibraryFunctionArgs"],
  summary: "An argument of a library function is null, out of its range, or a buffer that is too small.",
  doc: "The rules come from the [library models](library-models.md). The -1 of a call that may have failed is reported when it is used as a file descriptor without any test.",
  cwe: 628,
  cert: ["ARR38-C", "ERR33-C", "STR37-C"],
  severity: "medium",
  profiles: ["default", "security"],
  options: {
    ModelPOSIX: { type: "boolean", default: true, summary: "Check and model the POSIX functions too." },
    DisplayLoadedSummaries: {
      type: "boolean",
      default: false,
      summary: "Print the name of each function of the file's that has a model.",
    },
  },
  example: { faulty: duplicate(""), repaired: duplicate("  if (fd < 0)\n    return -1;\n") },
});
