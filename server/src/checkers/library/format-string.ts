/** The format strings of printf (C23 7.23.6.1) and scanf (7.23.6.2), with the extensions of POSIX, glibc and Windows. */
import type { Target } from "../../frontend/target";
import type { FunctionRef } from "../../ir/ir";
import type { Catalogue } from "../../models/catalogue";

export type FormatFamily = "printf" | "scanf";

export interface Literal {
  readonly kind: "literal";
  /** With `%%` as `%`. */
  readonly text: string;
}

/** What a conversion converts. `count` is `%n`, `set` is scanf's `%[…]`, and `error` is glibc's `%m`. */
export type Converted = "signed" | "unsigned" | "float" | "char" | "string" | "set" | "pointer" | "count" | "error";

/** Arguments count from 0, which is the first one after the format. */
export interface Conversion {
  readonly kind: "conversion";
  /** As written: `%-5ld`. */
  readonly text: string;
  readonly flags: string;
  readonly width: number | undefined;
  readonly precision: number | undefined;
  /** The arguments that a `*` takes. */
  readonly widthArgument: number | undefined;
  readonly precisionArgument: number | undefined;
  /** The length modifier, or "". `%S` and `%C` have `l`. */
  readonly length: string;
  readonly specifier: string;
  readonly converts: Converted;
  /** scanf's `m`: the argument receives a buffer from `malloc`. */
  readonly allocates: boolean;
  /** Undefined for printf's `%m`, and for scanf's `%*d`. */
  readonly argument: number | undefined;
}

export interface Format {
  readonly pieces: readonly (Literal | Conversion)[];
  /** How many arguments the pieces take. */
  readonly argumentCount: number;
  /** The rest of the format, from the first conversion that is not understood. */
  readonly unknown: string | undefined;
}

const LENGTH = String.raw`(?<length>hh|ll|wf?\d+|I64|I32|[hlqLjzZt])?`;
const SYNTAX: Readonly<Record<FormatFamily, RegExp>> = {
  printf: new RegExp(
    String.raw`%(?:(?<position>[1-9]\d*)\$)?(?<flags>[-+ #0']*)(?<width>\d+|\*(?:[1-9]\d*\$)?)?` +
      String.raw`(?:\.(?<precision>\*(?:[1-9]\d*\$)?|\d*))?${LENGTH}(?<specifier>[diouxXbBaAeEfFgGcCsSpnm])`,
    "y",
  ),
  scanf: new RegExp(
    String.raw`%(?:(?<position>[1-9]\d*)\$)?(?<flags>[*']*)(?<width>\d+)?(?<allocates>m)?${LENGTH}` +
      String.raw`(?<specifier>[diouxXbaAeEfFgGcCsSpn]|\[(?:\^[^]|[^^])[^\]]*\])`,
    "y",
  ),
};

const SPECIFIERS: readonly (readonly [string, Converted])[] = [
  ["di", "signed"],
  ["ouxXbB", "unsigned"],
  ["aAeEfFgG", "float"],
  ["cC", "char"],
  ["sS", "string"],
  ["[", "set"],
  ["p", "pointer"],
  ["n", "count"],
  ["m", "error"],
];

/** `units` are the code units of a narrow or wide string; a zero ends it. */
export function parseFormat(units: readonly number[], family: FormatFamily): Format {
  const text = textOfUnits(units);
  const syntax = SYNTAX[family];
  const pieces: (Literal | Conversion)[] = [];
  let next = 0;
  let argumentCount = 0;
  const take = (position: string | undefined): number => {
    const argument = position ? parseInt(position) - 1 : next++;
    argumentCount = Math.max(argumentCount, argument + 1);
    return argument;
  };
  const starred = (amount: string | undefined) => (amount?.startsWith("*") ? take(amount.slice(1)) : undefined);
  const written = (amount: string | undefined) => (amount === undefined || amount[0] === "*" ? undefined : +amount);

  for (let at = 0; at < text.length;) {
    if (text[at] !== "%" || text[at + 1] === "%") {
      const isEscape = text[at] === "%";
      const end = isEscape ? at + 2 : `${text}%`.indexOf("%", at);
      pieces.push({ kind: "literal", text: isEscape ? "%" : text.slice(at, end) });
      at = end;
      continue;
    }
    syntax.lastIndex = at;
    const match = syntax.exec(text);
    if (!match) return { pieces, argumentCount, unknown: text.slice(at) };
    const { position, flags = "", width, precision, length = "", allocates, specifier: whole = "" } = match.groups!;
    const specifier = whole[0]!;
    pieces.push({
      kind: "conversion",
      text: match[0],
      flags,
      width: written(width),
      precision: written(precision),
      widthArgument: starred(width),
      precisionArgument: starred(precision),
      length: "SC".includes(specifier) ? "l" : length,
      specifier,
      converts: SPECIFIERS.find(([letters]) => letters.includes(specifier))![1],
      allocates: allocates !== undefined,
      argument: specifier === "m" || flags.includes("*") ? undefined : take(position),
    });
    at = syntax.lastIndex;
  }
  return { pieces, argumentCount, unknown: undefined };
}

/** One character for each code unit, up to the first zero. */
export function textOfUnits(units: readonly number[]): string {
  let text = "";
  for (const unit of units) {
    if (unit === 0) break;
    text += String.fromCharCode(unit > 0xffff ? 0xfffd : unit);
  }
  return text;
}

/** The size of the integer that a conversion with this length modifier prints or stores. */
export function integerSize(length: string, target: Target): number {
  switch (length) {
    case "hh":
      return 1;
    case "h":
      return target.shortSize;
    case "":
      return target.intSize;
    case "l":
      return target.longSize;
    case "z":
    case "Z":
    case "t":
      return target.pointerSize;
    default:
      return /\d/.test(length) ? Number(length.replace(/\D+/, "")) / 8 : target.longLongSize;
  }
}

/** Where a function takes its format. Both places count from 0; `firstArgument` is undefined for a `va_list`. */
export interface FormatSignature {
  readonly family: FormatFamily;
  readonly format: number;
  readonly firstArgument: number | undefined;
}

const LIBRARY: readonly (readonly [FormatFamily, number, string])[] = [
  ["printf", 0, "printf wprintf warn warnx"],
  ["printf", 1, "fprintf fwprintf dprintf sprintf asprintf syslog err errx"],
  ["printf", 2, "snprintf swprintf _snprintf _snwprintf"],
  ["scanf", 0, "scanf wscanf"],
  ["scanf", 1, "fscanf fwscanf sscanf swscanf"],
];

const SIGNATURES = new Map(
  LIBRARY.flatMap(([family, format, names]) =>
    names.split(" ").flatMap((name): [string, FormatSignature][] => [
      [name, { family, format, firstArgument: format + 1 }],
      [name.replace(/^_?/, "$&v"), { family, format, firstArgument: undefined }],
    ]),
  ),
);

/** By its `format` attribute, or else by its shape and the name of the library function that it is, or is like. */
export function formatSignatureOf(callee: FunctionRef, models?: Catalogue): FormatSignature | undefined {
  for (const { name, args } of callee.attributes) {
    if (name !== "format") continue;
    const [style, format, first] = args;
    const family = /^_*(?:gnu_|ms_)?(printf|scanf)_*$/.exec(String(style))?.[1] as FormatFamily | undefined;
    if (!family || typeof format !== "number" || typeof first !== "number") return undefined;
    return { family, format: format - 1, firstArgument: first > 0 ? first - 1 : undefined };
  }
  const like = models?.likeOf(callee.name);
  const signature = SIGNATURES.get((like ?? callee.name).replace(/^__builtin_|^__isoc\d\d_/, ""));
  if (!signature || (!like && callee.isStatic)) return undefined;
  // Programs often have a `warn` or an `err` of their own.
  if (!like && !callee.isSystem && !/printf|scanf/.test(callee.name)) return undefined;
  const { prototyped, parameters } = callee.type;
  return !prototyped || parameters.length === (signature.firstArgument ?? signature.format + 2) ? signature : undefined;
}
