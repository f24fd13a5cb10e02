import { defineChecker } from "../../engine/checker";
import type { Inspection } from "../../engine/inspection";
import { CONST } from "../../frontend/types";
import { directCalls, functionOf } from "../../ir/call-graph";
import { definitionsOf, instructionsOf, variableOf } from "../../ir/definitions";
import type { Call, Instruction, IrFunction, Local, Operand } from "../../ir/ir";
import { constantOf, isConstant } from "../../ir/operand";
import { formatSignatureOf } from "../library/format-string";
import { editableRange, literalOf, quoted } from "./source";

const COPIES = /^(__builtin_)?(str|wcs)n?(cpy|cat)$/;
const TRANSLATIONS = /^d?c?n?gettext$/;

/** What may be behind an operand, through copies, casts and offsets: constants, parameters and instructions. */
function originsOf(fn: IrFunction, operand: Operand): (Operand | Instruction)[] {
  const origins: (Operand | Instruction)[] = [];
  const operands = new Set([operand]);
  for (const next of operands) {
    if (isConstant(next) || variableOf(fn, next)?.isParameter) origins.push(next);
    for (const step of definitionsOf(fn, next)) {
      if (step.op === "move" || step.op === "cast") operands.add(step.value);
      else if (step.op === "offset") operands.add(step.base);
      else origins.push(step);
    }
  }
  return origins;
}

/** Whether only literals are ever put into a local array or pointer. */
function holdsOnlyLiterals({ fn, settings }: Inspection, local: Local): boolean {
  const pointsToIt = (operand: Operand) =>
    originsOf(fn, operand).some(
      (origin) => typeof origin === "object" && origin.op === "address" && origin.local === local,
    );
  const isHarmless = ({ args, callee, calleeType }: Call, index: number) => {
    const parameter = calleeType.parameters[index];
    if (parameter?.kind === "pointer" && parameter.pointee.qualifiers & CONST) return true;
    const name = functionOf(fn, callee)?.name ?? "";
    return COPIES.test(settings.models.likeOf(name) ?? name) && args[1] && literalOf(fn, args[1].value);
  };
  return instructionsOf(fn).every((step) => {
    if (step.op === "store") return isConstant(step.value) || !(pointsToIt(step.address) || pointsToIt(step.value));
    return step.op !== "call" || step.args.every(({ value }, index) => isHarmless(step, index) || !pointsToIt(value));
  });
}

function isConstantText(inspection: Inspection, operand: Operand, read = new Set<Instruction>()): boolean {
  const { fn, program } = inspection;
  return originsOf(fn, operand).every((origin) => {
    if (typeof origin === "number") {
      const constant = constantOf(fn, origin);
      return constant?.kind === "global" ? program.global(constant.global).neverWritten : constant !== undefined;
    }
    if (origin.op === "address") return !origin.local.isParameter && holdsOnlyLiterals(inspection, origin.local);
    if (origin.op === "load") {
      return read.has(origin) || isConstantText(inspection, origin.address, read.add(origin));
    }
    const callee = origin.op === "call" ? functionOf(fn, origin.callee) : undefined;
    return !!callee && (TRANSLATIONS.test(callee.name) || callee.attributes.some(({ name }) => name === "format_arg"));
  });
}

export const nonLiteralFormat = defineChecker({
  name: "security.NonLiteralFormat",
  summary: "Text that is not constant is used as a format, with no arguments.",
  doc: "A `%` in the text makes the function read arguments that are not there. Text that can be seen to be constant is not reported.",
  cwe: 0,
  cert: ["FIO30-C"],
  severity: "low",
  profiles: ["sensitive", "security"],
  example: {
    faulty: "#include <stdio.h>\n\nvoid show(const char *name) {\n  printf(name);\n}\n",
    repaired: '#include <stdio.h>\n\nvoid show(const char *name) {\n  printf("%s", name);\n}\n',
  },
  on: {
    inspectFunction(inspection) {
      const { fn } = inspection;
      for (const { call, callee } of directCalls(fn)) {
        const signature = formatSignatureOf(callee, inspection.settings.models);
        if (signature?.family !== "printf" || signature.firstArgument !== call.args.length) continue;
        const format = call.args[signature.format];
        if (!format || isConstantText(inspection, format.value)) continue;
        const { site, type } = format;
        const isWide = type.kind === "pointer" && type.pointee.kind === "int" && type.pointee.size > 1;
        const literal = isWide ? 'L"%ls"' : '"%s"';
        // An argument's site leaves out its parentheses, inside which the comma would be an operator.
        const isLast = signature.format === call.args.length - 1 && site.last + 1 === call.site.last;
        const at = isLast ? editableRange(fn, site) : undefined;
        const text = `${literal}, ${fn.unit.sources.text(site)}`;
        inspection.report({
          message: `${quoted(fn, site, "The argument")} is the format of \`${callee.name}\`, so a \`%\` in it would read arguments that are not there`,
          title: "Format is not a literal",
          site,
          repair: at && { kind: "replace", at, text, title: `Print the text through ${literal}` },
        });
      }
    },
  },
});
