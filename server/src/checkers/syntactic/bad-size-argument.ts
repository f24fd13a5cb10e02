import { defineChecker } from "../../engine/checker";
import type { Inspection } from "../../engine/inspection";
import type { Expression } from "../../frontend/ast";
import { sizeOf } from "../../frontend/types";
import { integerOf } from "../../ir/definitions";
import type { Argument, Call } from "../../ir/ir";
import { asWritten, calleeNameOf, expressionAt } from "../../ir/syntax";
import type { Catalogue } from "../../models/catalogue";
import { counted } from "../../support/printable";
import { arrayAt } from "./arrays";
import { editableRange, onCallsLike, quoted } from "./source";

const TITLE = "Wrong size for a string function";

function undecayed(expression: Expression): Expression {
  const written = asWritten(expression);
  return written.kind === "decay" ? written.operand : written;
}

/** Whether both name one object through variables and members alone. */
function isSameObject(first: Expression | undefined, second: Expression): boolean {
  if (!first) return false;
  const [a, b] = [undecayed(first), undecayed(second)];
  if (a.kind === "member") return b.kind === "member" && a.field === b.field && isSameObject(a.base, b.base);
  return a.kind === "variable" && b.kind === "variable" && a.variable === b.variable;
}

function isSizeOf(expression: Expression, object: Expression): boolean {
  const written = asWritten(expression);
  return written.kind === "sizeof" && isSameObject(written.operand, object);
}

/** What is wrong with the most that `strncat` may append, if it has one of the usual wrong shapes. */
function faultOfAppendLimit(
  to: Expression,
  from: Expression,
  limit: Expression,
  models: Catalogue,
): string | undefined {
  const forgetsContent = "does not count what the destination already holds";
  if (isSizeOf(limit, to)) return forgetsContent;
  if (isSizeOf(limit, from)) {
    const [source, destination] = [undecayed(from).type, undecayed(to).type];
    const mayFit = source.kind === "array" && (destination.kind !== "array" || sizeOf(source)! < sizeOf(destination)!);
    return mayFit ? undefined : "measures the source, not the room in the destination";
  }
  if (limit.kind !== "arithmetic" || limit.operator !== "sub" || !isSizeOf(limit.left, to)) return undefined;
  const taken = asWritten(limit.right);
  if (taken.kind === "integer") return taken.value === 1 ? forgetsContent : undefined;
  if (taken.kind !== "call") return undefined;
  const callee = calleeNameOf(taken) ?? "";
  const isLength = /strlen$/.test(models.likeOf(callee) ?? callee) && isSameObject(taken.args[0], to);
  return isLength ? "leaves no room for the terminator" : undefined;
}

function report(inspection: Inspection, limit: Argument, message: string, text: string | undefined): void {
  const at = editableRange(inspection.fn, limit.site);
  const repair = at && text ? ({ kind: "replace", at, text, title: `Use \`${text}\`` } as const) : undefined;
  inspection.report({ message, title: TITLE, site: limit.site, repair });
}

function inspectCall(inspection: Inspection, { args: [to, from, limit] }: Call, name: string, like: string): void {
  const { fn } = inspection;
  const [destination, source, size] = [to, from, limit].map((argument) => argument && expressionAt(argument.site));
  if (!to || !limit || !destination || !source || !size) return;
  const isNamedArray = undecayed(destination).type.kind === "array" && isSameObject(destination, destination);
  const array = isNamedArray && editableRange(fn, destination) ? fn.unit.sources.text(destination) : undefined;
  if (like === "strncat") {
    const fault = faultOfAppendLimit(destination, source, asWritten(size), inspection.settings.models);
    if (!fault) return;
    const message = `\`${name}\` may overflow ${quoted(fn, to.site, "its destination")}: ${quoted(fn, limit.site, "the limit")} ${fault}`;
    return report(inspection, limit, message, array && `sizeof(${array}) - strlen(${array}) - 1`);
  }
  const [place, claimed] = [arrayAt(fn, to), integerOf(fn, limit.value)];
  const room = place && (sizeOf(place.type) ?? Infinity) - place.offset;
  if (room === undefined || claimed === undefined || claimed <= room) return;
  const message = `\`${name}\` is told that ${quoted(fn, to.site, "its destination")} has room for ${claimed} bytes, but it has ${counted(room, "byte")}`;
  report(inspection, limit, message, array && `sizeof(${array})`);
}

export const badSizeArgument = defineChecker({
  name: "unix.cstring.BadSizeArg",
  summary: "The size that is given to `strncat`, `strlcpy` or `strlcat` lets it write past the destination.",
  cwe: 131,
  cert: ["STR31-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty:
      "#include <string.h>\nchar line[80];\n\nvoid add(const char *word) {\n  strncat(line, word, sizeof(line));\n}\n",
    repaired:
      "#include <string.h>\nchar line[80];\n\nvoid add(const char *word) {\n  strncat(line, word, sizeof(line) - strlen(line) - 1);\n}\n",
  },
  on: onCallsLike(["strncat", "strlcpy", "strlcat"], inspectCall),
});
