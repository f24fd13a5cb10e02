import { intern, type Name, nameCount, spell } from "../../support/names";
import type { Dialect } from "../options";
import { Tok } from "../tokens";

type Spellings = Readonly<Record<string, Tok>>;

// prettier-ignore
export const PUNCTUATORS: Spellings = {
  "(": Tok.LeftParen, ")": Tok.RightParen, "[": Tok.LeftBracket, "]": Tok.RightBracket, "{": Tok.LeftBrace,
  "}": Tok.RightBrace, ":": Tok.Colon, ";": Tok.Semicolon, ",": Tok.Comma, "?": Tok.Question, ".": Tok.Dot,
  "->": Tok.Arrow, "...": Tok.Ellipsis, "++": Tok.PlusPlus, "--": Tok.MinusMinus, "~": Tok.Tilde, "!": Tok.Bang,
  "*": Tok.Star, "/": Tok.Slash, "%": Tok.Percent, "+": Tok.Plus, "-": Tok.Minus, "<<": Tok.ShiftLeft,
  ">>": Tok.ShiftRight, "<": Tok.Less, ">": Tok.Greater, "<=": Tok.LessEqual, ">=": Tok.GreaterEqual,
  "==": Tok.EqualEqual, "!=": Tok.NotEqual, "&": Tok.Amp, "^": Tok.Caret, "|": Tok.Pipe, "&&": Tok.AmpAmp,
  "||": Tok.PipePipe, "=": Tok.Assign, "*=": Tok.StarAssign, "/=": Tok.SlashAssign, "%=": Tok.PercentAssign,
  "+=": Tok.PlusAssign, "-=": Tok.MinusAssign, "<<=": Tok.ShiftLeftAssign, ">>=": Tok.ShiftRightAssign,
  "&=": Tok.AmpAssign, "^=": Tok.CaretAssign, "|=": Tok.PipeAssign, "#": Tok.Hash, "##": Tok.HashHash,
  "<:": Tok.LeftBracket, ":>": Tok.RightBracket, "<%": Tok.LeftBrace, "%>": Tok.RightBrace, "%:": Tok.Hash,
  "%:%:": Tok.HashHash,
};

/** Those of C89, and those whose spelling is reserved, which no dialect needs to turn off. */
// prettier-ignore
const KEYWORDS: Spellings = {
  break: Tok.Break, case: Tok.Case, continue: Tok.Continue, default: Tok.Default, do: Tok.Do, else: Tok.Else,
  for: Tok.For, goto: Tok.Goto, if: Tok.If, return: Tok.Return, switch: Tok.Switch, while: Tok.While,
  sizeof: Tok.Sizeof, typedef: Tok.Typedef, extern: Tok.Extern, static: Tok.Static, auto: Tok.Auto,
  register: Tok.Register, const: Tok.Const, volatile: Tok.Volatile, void: Tok.Void, char: Tok.Char, short: Tok.Short,
  int: Tok.Int, long: Tok.Long, float: Tok.Float, double: Tok.Double, signed: Tok.Signed, unsigned: Tok.Unsigned,
  struct: Tok.Struct, union: Tok.Union, enum: Tok.Enum,

  _Alignas: Tok.Alignas, _Alignof: Tok.Alignof, _Atomic: Tok.Atomic, _BitInt: Tok.BitInt, _Bool: Tok.Bool,
  _Complex: Tok.Complex, _Generic: Tok.Generic, _Imaginary: Tok.Imaginary, _Noreturn: Tok.Noreturn,
  _Static_assert: Tok.StaticAssert, _Thread_local: Tok.ThreadLocal,

  __auto_type: Tok.AutoType, __declspec: Tok.Declspec, __extension__: Tok.Extension, __label__: Tok.Label,
  __thread: Tok.ThreadLocal,
  ...gnuSpellings({
    alignof: Tok.GnuAlignof, asm: Tok.Asm, attribute: Tok.Attribute, complex: Tok.Complex, const: Tok.Const,
    imag: Tok.Imag, inline: Tok.Inline, int128: Tok.Int128, real: Tok.Real, restrict: Tok.Restrict,
    signed: Tok.Signed, typeof: Tok.Typeof, typeof_unqual: Tok.TypeofUnqual, volatile: Tok.Volatile,
  }),
  ...allOf(Tok.Nullability, "_Nonnull _Nullable _Nullable_result _Null_unspecified"),
  ...allOf(Tok.ExtendedFloat, "_Float16 __fp16 __bf16 __float80 __float128 __ibm128 _Decimal32 _Decimal64 _Decimal128"),
};

// prettier-ignore
const C23_KEYWORDS: Spellings = {
  alignas: Tok.Alignas, alignof: Tok.Alignof, bool: Tok.Bool, constexpr: Tok.Constexpr, false: Tok.False,
  nullptr: Tok.Nullptr, static_assert: Tok.StaticAssert, thread_local: Tok.ThreadLocal, true: Tok.True,
  typeof: Tok.Typeof, typeof_unqual: Tok.TypeofUnqual,
};
const C99_KEYWORDS: Spellings = { inline: Tok.Inline, restrict: Tok.Restrict };
const GNU_KEYWORDS: Spellings = { asm: Tok.Asm, inline: Tok.Inline, typeof: Tok.Typeof };
const INTERCHANGE_FLOATS = allOf(Tok.ExtendedFloat, "_Float32 _Float64 _Float128 _Float32x _Float64x _Float128x");

function gnuSpellings(stems: Spellings): Spellings {
  const entries = Object.entries(stems);
  return Object.fromEntries(entries.flatMap(([stem, kind]) => [`__${stem}`, `__${stem}__`].map((key) => [key, kind])));
}

function allOf(kind: Tok, spellings: string): Spellings {
  return Object.fromEntries(spellings.split(" ").map((spelling) => [spelling, kind]));
}

/** By name, filled in on demand: `Tok.End` stands for "not yet known". */
let knownKinds = new Uint8Array(1 << 14);

/** What a spelling is to the preprocessor, for which keywords are identifiers. */
export function kindOf(name: Name): Tok {
  if (name >= knownKinds.length) {
    const larger = new Uint8Array(nameCount() * 2);
    larger.set(knownKinds);
    knownKinds = larger;
  }
  return (knownKinds[name] ||= classify(spell(name)));
}

function classify(spelling: string): Tok {
  if (spelling === "") return Tok.End;
  if (spelling.length > 1 && spelling.endsWith('"')) return Tok.String;
  if (spelling.length > 1 && spelling.endsWith("'")) return Tok.Character;
  if (/^[A-Za-z_$\u0080-\uffff]/.test(spelling)) return Tok.Identifier;
  if (/^\.?\d/.test(spelling)) return Tok.Number;
  return PUNCTUATORS[spelling] ?? Tok.Invalid;
}

/**
 * What each name is to the parser: a keyword's kind at its name, and zero elsewhere. `_Float32` and its kin are
 * keywords only for compilers that have them, since glibc declares them as typedefs for the others.
 */
export function keywordsOf({ standard, gnu }: Dialect, interchangeFloats: boolean): Uint8Array {
  const keywords = Object.entries({
    ...KEYWORDS,
    ...(standard >= 1999 && C99_KEYWORDS),
    ...(standard >= 2023 && C23_KEYWORDS),
    ...(gnu && GNU_KEYWORDS),
    ...(interchangeFloats && INTERCHANGE_FLOATS),
  }).map(([spelling, kind]) => ({ name: intern(spelling), kind }));
  const table = new Uint8Array(nameCount());
  for (const { name, kind } of keywords) table[name] = kind;
  return table;
}
