/** The values and types of constants and string literals (C23 6.4.4, 6.4.5). */
import { fromBig, type Int, wrap } from "../../support/int";
import type { Expression } from "../ast";
import type { Loc, Span } from "../source-map";
import type { IntType } from "../types";
import { fail, spanAt } from "./source-error";
import { arrayOf, complexOf, type TargetTypes } from "./target-types";

const SMALL_DECIMAL = /^(?:0|[1-9]\d{0,3})$/;
const INTEGER = /^(0x[\da-f]+|0b[01]+|0o?[0-7]*|[1-9]\d*)(u?)(ll|l|wb|i8|i16|i32|i64|)(u?)$/;
const FLOAT =
  /^(?:0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)|((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+))([a-z][a-z\d]*)?$/;
const FLOAT_SUFFIXES = new Map(
  Object.entries({
    "": "double",
    d: "double",
    f: "float",
    l: "long double",
    q: "__float128",
    w: "__float80",
    bf16: "__bf16",
    f16: "_Float16",
    f32: "_Float32",
    f64: "_Float64",
    f128: "_Float128",
    f32x: "_Float32x",
    f64x: "_Float64x",
    df: "_Decimal32",
    dd: "_Decimal64",
    dl: "_Decimal128",
  }),
);
const LITERAL_RANKS = ["int", "long", "long long"] as const;
/** No integer type is wide enough for more, and reading one takes time that grows faster than its length. */
const MAX_DIGITS = 4096;

export function integer(type: IntType, value: Int, { first, last, at }: Span): Expression {
  return { kind: "integer", type, first, last, at, value };
}

export function numberLiteral(types: TargetTypes, spelling: string, at: Loc): Expression {
  if (SMALL_DECIMAL.test(spelling))
    return { kind: "integer", type: types.int, first: at, last: at, at, value: Number(spelling) };
  const span = spanAt(at);
  if (spelling.length > MAX_DIGITS) fail("This number has too many digits", span);
  const text = spelling.toLowerCase().replaceAll("'", "");
  const real = text.replace(/[ij](?=[a-z]*$|f\d+x?$)/, "");
  const node = integerLiteral(types, real, span) ?? floatLiteral(types, real, span);
  if (!node || (node.type.kind !== "int" && node.type.kind !== "float"))
    return fail(`'${spelling}' is not a valid number`, span);
  return real === text ? node : { kind: "opaque", type: complexOf(node.type), ...span, operands: [] };
}

function integerLiteral(types: TargetTypes, text: string, span: Span): Expression | undefined {
  const match = INTEGER.exec(text);
  if (!match || match[1] === "0o") return undefined;
  const [, digits = "", before, length = "", after] = match;
  const value = fromBig(BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits));
  const unsigned = Boolean(before || after);
  if (length === "wb")
    return integer(types.bitInt(value.toString(2).length + (unsigned ? 0 : 1), !unsigned), value, span);
  if (length.startsWith("i")) {
    const type = types.integerOfSize(Number(length.slice(1)) / 8, !unsigned)!;
    return integer(type, wrap(value, type.int), span);
  }
  for (const rank of LITERAL_RANKS.slice(length.length)) {
    const signed = types.integer(rank, true);
    if (!unsigned && value <= signed.int.max) return integer(signed, value, span);
    const type = types.integer(rank, false);
    if ((unsigned || digits.startsWith("0")) && value <= type.int.max) return integer(type, value, span);
  }
  const widest = types.integer("long long", false);
  return integer(widest, wrap(value, widest.int), span);
}

function floatLiteral(types: TargetTypes, text: string, { first, last, at }: Span): Expression | undefined {
  const match = FLOAT.exec(text);
  const name = match ? FLOAT_SUFFIXES.get(match[5] ?? "") : undefined;
  if (!match || !name) return undefined;
  const [, whole, fraction = "", exponent, decimal] = match;
  // In two steps, since a power of two may be out of range when the product is not.
  const scale = Number(exponent) - 4 * fraction.length;
  const half = Math.trunc(scale / 2);
  const value = decimal
    ? Number(decimal)
    : Number(BigInt(`0x0${whole}${fraction}`)) * 2 ** half * 2 ** (scale - half) || 0;
  const type = types.float(name);
  return { kind: "float", type, first, last, at, value: type.size === 4 ? Math.fround(value) : value };
}

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([^]))/y;
const SIMPLE_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 };
const BACKSLASH = 92;

function prefixOf(spelling: string): string {
  return spelling.slice(0, spelling.indexOf(spelling.at(-1)!));
}

function unitType(types: TargetTypes, prefix: string): IntType {
  if (prefix === "L") return types.wchar;
  return prefix === "u" || prefix === "U" ? types.integerOfSize(prefix === "u" ? 2 : 4, false)! : types.char;
}

function appendUnits(units: number[], spelling: string, unitSize: number): void {
  for (let index = prefixOf(spelling).length + 1; index < spelling.length - 1;) {
    let point = spelling.codePointAt(index)!;
    if (point !== BACKSLASH) index += point > 0xffff ? 2 : 1;
    else {
      ESCAPE.lastIndex = index;
      const [, octal, hex, short, long, simple] = ESCAPE.exec(spelling)!;
      index = ESCAPE.lastIndex;
      if (octal ?? hex) {
        units.push((octal ? parseInt(octal, 8) : parseInt(hex!.slice(-8), 16)) % 2 ** (unitSize * 8));
        continue;
      }
      point = simple ? (SIMPLE_ESCAPES[simple] ?? simple.charCodeAt(0)) : parseInt((short ?? long)!, 16);
    }
    if (point < 0x80 || unitSize === 4) units.push(point);
    else {
      const text = String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
      if (unitSize === 1) units.push(...new TextEncoder().encode(text));
      else units.push(...text.split("").map((half) => half.charCodeAt(0)));
    }
  }
}

export function characterLiteral(types: TargetTypes, spelling: string, span: Span): Expression {
  const prefix = prefixOf(spelling);
  const type = prefix === "u8" ? types.integer("char", false) : unitType(types, prefix);
  const units: number[] = [];
  appendUnits(units, spelling, type.size);
  if (units.length === 0) fail("A character constant cannot be empty", span);
  if (prefix || units.length === 1) return integer(prefix ? type : types.int, wrap(units.at(-1)!, type.int), span);
  return integer(
    types.int,
    wrap(
      units.reduce((value, unit) => (value << 8) | unit),
      types.int.int,
    ),
    span,
  );
}

/** Joins adjacent literals. */
export function stringLiteral(
  types: TargetTypes,
  spellings: readonly string[],
  { first, last, at }: Span,
): Expression & { kind: "string" } {
  const element = unitType(types, prefixOf(spellings.find((spelling) => !spelling.startsWith('"')) ?? '""'));
  const units: number[] = [];
  for (const spelling of spellings) appendUnits(units, spelling, element.size);
  return { kind: "string", type: arrayOf(element, units.length + 1), first, last, at, units, unitSize: element.size };
}

export function textOfUnits(units: readonly number[]): string {
  let text = "";
  for (const unit of units) text += String.fromCharCode(unit);
  return text;
}
