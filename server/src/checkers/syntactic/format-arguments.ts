import { defineChecker } from "../../engine/checker";
import type { Inspection } from "../../engine/inspection";
import type { Target } from "../../frontend/target";
import { spellType } from "../../frontend/type-spelling";
import { CONST, sizeOf, type CType } from "../../frontend/types";
import { directCalls } from "../../ir/call-graph";
import { integerOf } from "../../ir/definitions";
import type { Argument, Call, FunctionRef } from "../../ir/ir";
import { counted, printable } from "../../support/printable";
import { formatSignatureOf, integerSize, parseFormat, type Conversion } from "../library/format-string";
import { literalOf, quoted } from "./source";

const WRONG_COUNT = 685;

/** What a conversion takes. Types that every ABI passes alike, as `int` and `unsigned`, are not told apart. */
interface Expectation {
  readonly description: string;
  accepts(type: CType): boolean;
}

function integer(size: number): Expectation {
  return {
    description: `an integer of ${counted(size, "byte")}`,
    accepts: (type) => (type.kind === "int" || type.kind === "pointer") && type.size === size,
  };
}

function floating(name: string, size: number): Expectation {
  return { description: `a \`${name}\``, accepts: (type) => type.kind === "float" && type.size === size };
}

function pointerTo(pointee: Expectation, description = `a pointer to ${pointee.description}`): Expectation {
  return {
    description,
    accepts: (type) => type.kind === "pointer" && (type.pointee.kind === "void" || pointee.accepts(type.pointee)),
  };
}

function text({ length }: Conversion, target: Target): Expectation {
  const isWide = length === "l";
  const size = isWide
    ? { short: target.shortSize, int: target.intSize, long: target.longSize }[target.wcharType.rank]
    : 1;
  // On Windows the width that `%s` means depends on the function and on the C library.
  const isAmbiguous = target.msBitfields;
  const accepts = (type: CType): boolean =>
    type.kind === "array" ? accepts(type.element) : type.kind === "int" && (isAmbiguous || type.size === size);
  return pointerTo({ description: "", accepts }, isWide ? "a wide string" : "a string");
}

function address(target: Target): Expectation {
  return { ...integer(target.pointerSize), description: "a pointer" };
}

function printed(conversion: Conversion, target: Target): Expectation {
  const { converts, length } = conversion;
  switch (converts) {
    case "float":
      return length === "L" || length === "ll"
        ? floating("long double", target.longDoubleSize)
        : floating("double", target.doubleSize);
    case "string":
      return text(conversion, target);
    case "pointer":
      return address(target);
    case "count":
      return scanned(conversion, target);
    case "char":
      return integer(target.intSize);
    default:
      return integer(Math.max(target.intSize, integerSize(length, target)));
  }
}

function scanned(conversion: Conversion, target: Target): Expectation {
  const { converts, length } = conversion;
  switch (converts) {
    case "float":
      if (length === "") return pointerTo(floating("float", 4));
      return pointerTo(
        length === "l" ? floating("double", target.doubleSize) : floating("long double", target.longDoubleSize),
      );
    case "char":
    case "string":
    case "set":
      return conversion.allocates ? pointerTo(text(conversion, target)) : text(conversion, target);
    case "pointer":
      return pointerTo(address(target));
    default:
      return pointerTo(integer(integerSize(length, target)));
  }
}

function inspectCall(inspection: Inspection, call: Call, callee: FunctionRef): void {
  const { fn } = inspection;
  const { target, sources } = fn.unit;
  const signature = formatSignatureOf(callee, inspection.settings.models);
  const format = signature && call.args[signature.format];
  const literal = format && literalOf(fn, format.value);
  if (!literal || signature.firstArgument === undefined) return;
  const { pieces, argumentCount, unknown } = parseFormat(literal.units, signature.family);
  const args = call.args.slice(signature.firstArgument);

  const check = (what: string, argument: Argument | undefined, expected: Expectation, isWritten = false) => {
    if (!argument) return;
    const { type, writtenType, site } = argument;
    const isConst = isWritten && type.kind === "pointer" && (type.pointee.qualifiers & CONST) !== 0;
    // A plain 0 for `%p` or `%ld` is passed in a cleared register.
    const isZero = !isWritten && type.kind === "int" && integerOf(fn, argument.value) === 0;
    if (!isConst && (expected.accepts(type) || (isZero && expected.accepts({ ...type, size: target.pointerSize }))))
      return;
    const size = type.kind === "int" ? `, of ${counted(sizeOf(writtenType)!, "byte")}` : "";
    const wanted = isConst ? "writes through its argument" : `takes ${expected.description}`;
    inspection.report({
      message: `${what} ${wanted}, but ${quoted(fn, site, "the argument")} has type \`${spellType(writtenType)}\`${size}`,
      title: "Argument does not match its format",
      site,
    });
  };

  for (const piece of pieces) {
    if (piece.kind === "literal") continue;
    const what = `\`${printable(piece.text)}\``;
    for (const star of [piece.widthArgument, piece.precisionArgument]) {
      // A `size_t` is the usual slip here, and its low half is read as was meant.
      const accepts = (type: CType) => type.kind === "int";
      if (star !== undefined) check(`The \`*\` of ${what}`, args[star], { description: "an `int`", accepts });
    }
    if (piece.argument === undefined) continue;
    const isScan = signature.family === "scanf";
    check(what, args[piece.argument], (isScan ? scanned : printed)(piece, target), isScan);
  }

  // Logging macros pad their calls, and an empty format is a way to use values.
  const mayHaveSpare = unknown !== undefined || pieces.length === 0 || sources.isFromMacro(call.site.last);
  if (args.length < argumentCount || (args.length > argumentCount && !mayHaveSpare)) {
    inspection.report({
      message: `The format takes ${counted(argumentCount, "argument")}, but \`${callee.name}\` is given ${args.length}`,
      title: "Wrong number of arguments for a format",
      cwe: WRONG_COUNT,
      site: args[argumentCount]?.site ?? format.site,
    });
  }
}

export const formatArguments = defineChecker({
  name: "unix.FormatArguments",
  summary: "The arguments of a function like `printf` or `scanf` do not match its format in number or type.",
  doc:
    "It covers the wide forms, and every function with a `format` attribute. Differences of sign alone are not " +
    "reported, and checking stops at a conversion that is not known.",
  cwe: 686,
  cert: ["FIO47-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty: '#include <stdio.h>\n\nvoid show(int count) {\n  printf("%s items\\n", count);\n}\n',
    repaired: '#include <stdio.h>\n\nvoid show(int count) {\n  printf("%d items\\n", count);\n}\n',
  },
  on: {
    inspectFunction(inspection) {
      for (const { call, callee } of directCalls(inspection.fn)) inspectCall(inspection, call, callee);
    },
  },
});
