/** Calls of library functions that cannot be used safely, or have safer successors. */
import { defineChecker, type Checker } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import type { Inspection } from "../../engine/inspection";
import { sizeOf } from "../../frontend/types";
import { functionOf } from "../../ir/call-graph";
import { integerOf } from "../../ir/definitions";
import type { Call, IrFunction } from "../../ir/ir";
import { formatSignatureOf, parseFormat, textOfUnits } from "../library/format-string";
import { arrayAt } from "./arrays";
import { literalOf, onCalls, onCallsLike } from "./source";

interface Rule extends Omit<Check, "example"> {
  readonly title: string;
  /** Separated by spaces. */
  readonly functions: string;
  /** How many arguments they take, where that is fixed: a program may have another function of the same name. */
  readonly arity?: number;
  /** The fault is in how the function is called, so that it is one for a function that is `like` it too. */
  readonly isMisuse?: true;
  /** The message, or undefined if this call is harmless. */
  complain(name: string, call: Call, fn: IrFunction, like: string): string | undefined;
  /** The declarations of both examples, their function's head, and the two bodies. */
  readonly example: readonly [declarations: string, head: string, faulty: string, repaired: string];
}

function rule({ title, functions, arity, isMisuse, complain, example, ...check }: Rule): Checker {
  const [declarations, head, faulty, repaired] = example;
  const program = (body: string) => `${declarations}\n\n${head} {\n  ${body.replaceAll("\n", "\n  ")}\n}\n`;
  const inspect = (inspection: Inspection, call: Call, name: string, like = name) => {
    if (arity !== undefined && call.args.length !== arity) return;
    const message = complain(name, call, inspection.fn, like);
    if (message) inspection.report({ message, title, site: call.site });
  };
  return defineChecker({
    ...check,
    name: `security.insecureAPI.${check.name}`,
    example: { faulty: program(faulty), repaired: program(repaired) },
    on: (isMisuse ? onCallsLike : onCalls)(functions.split(" "), inspect),
  });
}

/** The argument that gives the length of the suffix, for the functions that take one. */
const SUFFIX_ARGUMENT: Readonly<Record<string, number>> = { mkstemps: 1, mkostemps: 1 };
const RANDOM_CHARACTERS = 6;

function weakTemplate(name: string, { args }: Call, fn: IrFunction, like: string): string | undefined {
  const literal = args[0] && literalOf(fn, args[0].value);
  const suffixArgument = args[SUFFIX_ARGUMENT[like] ?? -1];
  const suffix = suffixArgument ? integerOf(fn, suffixArgument.value) : 0;
  if (!literal || typeof suffix !== "number" || suffix < 0) return undefined;
  const template = textOfUnits(literal.units);
  const count = /X*$/.exec(template.slice(0, Math.max(0, template.length - suffix)))![0].length;
  if (count >= RANDOM_CHARACTERS) return undefined;
  const where = suffix > 0 ? "before its suffix" : "at its end";
  return `The template of \`${name}\` needs ${RANDOM_CHARACTERS} X's ${where}, and has ${count}`;
}

function unboundedCopy(name: string, { args: [to, from] }: Call, fn: IrFunction): string | undefined {
  if (!to || !from) return undefined;
  const [array, literal] = [arrayAt(fn, to), literalOf(fn, from.value)];
  const fits = array && literal && literal.units.length < (sizeOf(array.type) ?? 0) - array.offset;
  if (name === "strcpy" && fits) return undefined;
  return `\`${name}\` writes with no regard to the size of the destination; use a function that takes it, such as \`snprintf\``;
}

function uncheckedBuffer(name: string, call: Call, fn: IrFunction): string {
  const advice = `C11's Annex K has \`${name}_s\`, which checks its arguments`;
  const signature = /scanf|^v?sprintf/.test(name) ? formatSignatureOf(functionOf(fn, call.callee)!) : undefined;
  const format = signature && call.args[signature.format];
  if (!format) return advice;
  const literal = literalOf(fn, format.value);
  const isUnbounded =
    !literal ||
    parseFormat(literal.units, signature.family).pieces.some(
      (piece) =>
        piece.kind === "conversion" &&
        (piece.converts === "string" || piece.converts === "set") &&
        (signature.family === "scanf" ? piece.width : piece.precision) === undefined,
    );
  return isUnbounded ? `\`${name}\` may write past the end of its buffer; ${advice}` : advice;
}

export const insecureApi: readonly Checker[] = [
  rule({
    name: "gets",
    summary: "A call of `gets`, which cannot be kept from overflowing its buffer.",
    title: "Unbounded read of a line",
    cwe: 242,
    cert: ["STR31-C", "MSC24-C"],
    severity: "high",
    profiles: ["default", "security"],
    functions: "gets",
    arity: 1,
    complain: () => "`gets` overflows its buffer on any line that is too long; use `fgets`",
    example: [
      "#include <stdio.h>\nchar *gets(char *);",
      "int has_line(void)",
      "char line[80];\nreturn gets(line) != NULL;",
      "char line[80];\nreturn fgets(line, sizeof line, stdin) != NULL;",
    ],
  }),
  rule({
    name: "getpw",
    summary: "A call of `getpw`, which cannot be kept from overflowing its buffer.",
    title: "Unbounded read of a password entry",
    cwe: 242,
    cert: ["STR31-C"],
    severity: "medium",
    profiles: ["default", "security"],
    functions: "getpw",
    arity: 2,
    complain: () => "`getpw` overflows its buffer on any entry that is too long; use `getpwuid`",
    example: [
      "int getpw(unsigned, char *);\nstruct passwd *getpwuid(unsigned);",
      "int exists(unsigned user)",
      "char entry[256];\nreturn getpw(user, entry) == 0;",
      "return getpwuid(user) != 0;",
    ],
  }),
  rule({
    name: "mktemp",
    summary: "A call of `mktemp`, whose file another process can create first.",
    title: "Insecure temporary file",
    cwe: 377,
    cert: ["FIO21-C"],
    severity: "medium",
    profiles: ["default", "security"],
    functions: "mktemp",
    arity: 1,
    complain: () => "Another process can take the name that `mktemp` gives before it is opened; use `mkstemp`",
    example: [
      "char *mktemp(char *);\nint mkstemp(char *);\nint creat(const char *, unsigned);",
      "int scratch(char *name)",
      "return creat(mktemp(name), 0600);",
      "return mkstemp(name);",
    ],
  }),
  rule({
    name: "mkstemp",
    summary: "A template for a temporary file's name with fewer than six X's.",
    title: "Insecure temporary file",
    cwe: 377,
    cert: ["FIO21-C"],
    severity: "medium",
    profiles: ["default", "security"],
    functions: "mktemp mkstemp mkostemp mkdtemp mkstemps mkostemps",
    isMisuse: true,
    complain: weakTemplate,
    example: [
      "int mkstemp(char *);",
      "int scratch(void)",
      'return mkstemp("/tmp/logXX");',
      'char name[] = "/tmp/logXXXXXX";\nreturn mkstemp(name);',
    ],
  }),
  rule({
    name: "vfork",
    summary: "A call of `vfork`, whose child can stall or corrupt the parent.",
    title: "Use of vfork",
    cwe: 242,
    cert: ["POS33-C"],
    severity: "medium",
    profiles: ["default", "security"],
    functions: "vfork",
    arity: 0,
    complain: () => "The child of `vfork` runs in the parent's memory and can stall it; use `posix_spawn` or `fork`",
    example: [
      "int vfork(void);\nint fork(void);\n_Noreturn void _exit(int);",
      "void start(void)",
      "if (vfork() == 0) _exit(0);",
      "if (fork() == 0) _exit(0);",
    ],
  }),
  rule({
    name: "UncheckedReturn",
    summary: "The result of a call that drops privileges is ignored.",
    title: "Unchecked change of privileges",
    cwe: 273,
    cert: ["POS37-C", "ERR33-C"],
    severity: "medium",
    profiles: ["default", "security"],
    functions: "setuid setgid seteuid setegid setreuid setregid setresuid setresgid",
    isMisuse: true,
    complain: (name, { result }) =>
      result === "discarded"
        ? `The result of \`${name}\` is ignored; if it fails, the program goes on with the privileges that it had`
        : undefined,
    example: [
      "int setuid(unsigned);\n_Noreturn void abort(void);",
      "void become(unsigned user)",
      "setuid(user);",
      "if (setuid(user) != 0) abort();",
    ],
  }),
  rule({
    name: "rand",
    summary: "A call of a random number generator whose results can be predicted.",
    title: "Predictable random number",
    cwe: 338,
    cert: ["MSC30-C"],
    severity: "low",
    profiles: ["extreme", "security"],
    functions: "rand rand_r random drand48 erand48 jrand48 lrand48 mrand48 nrand48 lcong48",
    complain: (name) => `The numbers of \`${name}\` can be predicted; for secrets, use \`arc4random\` or \`getrandom\``,
    example: [
      "int rand(void);\nunsigned arc4random(void);",
      "unsigned token(void)",
      "return rand();",
      "return arc4random();",
    ],
  }),
  rule({
    name: "strcpy",
    summary: "A call of `strcpy` or `strcat`, unless it copies a literal that fits.",
    title: "Unbounded string copy",
    cwe: 120,
    cert: ["STR31-C"],
    severity: "medium",
    profiles: ["extreme", "security"],
    functions: "strcpy strcat",
    complain: unboundedCopy,
    example: [
      "#include <stdio.h>\n#include <string.h>\nchar user[32];",
      "void set_user(const char *name)",
      "strcpy(user, name);",
      'snprintf(user, sizeof user, "%s", name);',
    ],
  }),
  rule({
    name: "DeprecatedOrUnsafeBufferHandling",
    summary: "A call of a buffer function for which C11's Annex K has a checked form.",
    doc: "Few C libraries have Annex K. Turn this on only for code that is built with one that does.",
    title: "Buffer function without checks",
    cwe: 676,
    cert: ["STR07-C"],
    severity: "low",
    profiles: ["extreme"],
    functions:
      "sprintf vsprintf snprintf vsnprintf swprintf vswprintf fprintf scanf wscanf fscanf fwscanf vscanf vwscanf " +
      "vfscanf vfwscanf sscanf swscanf vsscanf vswscanf memcpy memmove memset strncpy strncat",
    complain: uncheckedBuffer,
    example: [
      "#include <stdio.h>\nint sprintf_s(char *, size_t, const char *, ...);\nchar text[32];",
      "void greet(const char *name)",
      'sprintf(text, "Hello, %s", name);',
      'sprintf_s(text, sizeof text, "Hello, %s", name);',
    ],
  }),
];
