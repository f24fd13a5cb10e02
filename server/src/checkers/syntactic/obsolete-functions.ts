/** The byte functions of BSD, which POSIX withdrew. */
import type { Repair } from "../../../../shared/report";
import { defineChecker, type Checker } from "../../engine/checker";
import type { Call, IrFunction, Site } from "../../ir/ir";
import { expressionAt } from "../../ir/syntax";
import { editableRange, onCalls } from "./source";

/** The arguments of the successor: a number is the place of one of the old call's. */
type Arguments = readonly (number | string)[];

function successorCall(successor: string, order: Arguments, texts: readonly string[]): string {
  return `${successor}(${order.map((part) => (typeof part === "number" ? texts[part] : part)).join(", ")})`;
}

function isDeclaredBefore({ unit: { sources }, site }: IrFunction, name: string): boolean {
  for (let loc = 0; loc < site.first; loc++) if (sources.spelling(loc) === name) return sources.isInSystemHeader(loc);
  return false;
}

function rewrite(fn: IrFunction, { site, args }: Call, successor: string, order: Arguments): Repair | undefined {
  const { sources } = fn.unit;
  const standsAlone = (argument: Site) =>
    expressionAt(argument)?.kind !== "comma" &&
    !sources.isFromMacro(argument.first - 1) &&
    !sources.isFromMacro(argument.last + 1);
  const at = editableRange(fn, site);
  if (!at || !args.every((argument) => standsAlone(argument.site)) || !isDeclaredBefore(fn, successor))
    return undefined;
  const texts = args.map((argument) => sources.text(argument.site));
  return { kind: "replace", at, text: successorCall(successor, order, texts), title: `Use \`${successor}\`` };
}

function obsolete(name: string, parameters: readonly string[], successor: string, order: Arguments): Checker {
  const program = (call: string) =>
    `#include <string.h>\n#include <strings.h>\n\nvoid f(char *a, char *b, size_t n) {\n  (void)${call};\n}\n`;
  return defineChecker({
    name: `security.insecureAPI.${name}`,
    summary: `A call of \`${name}\`, which POSIX has withdrawn in favour of \`${successor}\`.`,
    cwe: 477,
    cert: ["MSC24-C"],
    severity: "low",
    profiles: ["extreme", "security"],
    example: {
      faulty: program(`${name}(${parameters.join(", ")})`),
      repaired: program(successorCall(successor, order, parameters)),
    },
    on: onCalls([name], (inspection, call) => {
      if (call.args.length !== parameters.length) return;
      inspection.report({
        message: `\`${name}\` is obsolete; use \`${successor}\``,
        title: "Obsolete function",
        site: call.site,
        repair: rewrite(inspection.fn, call, successor, order),
      });
    }),
  });
}

export const obsoleteFunctions: readonly Checker[] = [
  obsolete("bcmp", ["a", "b", "n"], "memcmp", [0, 1, 2]),
  obsolete("bcopy", ["a", "b", "n"], "memmove", [1, 0, 2]),
  obsolete("bzero", ["a", "n"], "memset", [0, "0", 1]),
];
