import type { Problem } from "../../../shared/report";
import { countLeading } from "../support/int-list";
import type { Loc } from "./source-map";

/** What a token is. Digraphs and the other spellings of a keyword (`__const`, `bool`) share one kind. */
// prettier-ignore
export const enum Tok {
  End,
  Identifier,
  /** A preprocessing number, not yet checked: `1`, `0x1p-3f`, `1'000`, but also `1.2.3`. */
  Number,
  /** These two are spelled as written, with prefix, quotes and escapes. Adjacent strings are not joined. */
  Character, String,
  /** What has no place in C: `@`, a stray `\`, a literal that its line does not close. */
  Invalid,

  LeftParen, RightParen, LeftBracket, RightBracket, LeftBrace, RightBrace,
  /** The `::` of `[[gnu::pure]]` is two colons. */
  Colon,
  Semicolon, Comma, Question, Dot, Arrow, Ellipsis, PlusPlus, MinusMinus, Tilde, Bang,
  Star, Slash, Percent, Plus, Minus, ShiftLeft, ShiftRight, Less, Greater, LessEqual, GreaterEqual,
  EqualEqual, NotEqual, Amp, Caret, Pipe, AmpAmp, PipePipe,
  Assign, StarAssign, SlashAssign, PercentAssign, PlusAssign, MinusAssign,
  ShiftLeftAssign, ShiftRightAssign, AmpAssign, CaretAssign, PipeAssign,
  Hash, HashHash,

  // Keywords, from here to the end. lexer/vocabulary.ts has their spellings in each dialect.
  Break, Case, Continue, Default, Do, Else, For, Goto, If, Return, Switch, While,
  Sizeof, Alignof, Generic, StaticAssert, True, False, Nullptr, Asm, Extension, Label, Real, Imag,
  /** `__alignof__`, which gives the preferred alignment where `_Alignof` gives the required one. */
  GnuAlignof,
  Typedef, Extern, Static, Auto, Register, ThreadLocal, Constexpr, Inline, Noreturn, Alignas, Attribute, Declspec,
  Const, Volatile, Restrict, Atomic,
  /** `_Nonnull`, `_Nullable`, `_Null_unspecified`. */
  Nullability,
  Void, Bool, Char, Short, Int, Long, Float, Double, Signed, Unsigned, Complex, Imaginary, Int128, BitInt,
  /** `_Float16`, `_Float128`, `__float128`, `__fp16`, `_Decimal32`, …: the spelling says which. */
  ExtendedFloat,
  Struct, Union, Enum, Typeof, TypeofUnqual, AutoType,
}

export function isKeyword(kind: Tok): boolean {
  return kind >= Tok.Break;
}

/** From the token at `loc` on, `#pragma pack` caps members' alignment at this many bytes; 0 is no cap. */
export interface PackChange {
  readonly loc: Loc;
  readonly alignment: number;
}

/** Something that the preprocessor could not do, just before the token at `loc`. Tokens may be wrong or absent there. */
export interface Flaw {
  readonly loc: Loc;
  readonly problem: Problem;
}

/** The preprocessor's output, indexed by `Loc`. No directive or pragma is left in it. */
export interface Tokens {
  /** How many there are, with the one `Tok.End` that closes them. The arrays are this long. */
  readonly count: number;
  /** A `Tok` for each. */
  readonly kinds: Uint8Array;
  /** For each, of whatever kind, its spelling as a `Name` (support/names.ts). */
  readonly names: Int32Array;
  /** Both in order of `loc`. */
  readonly packChanges: readonly PackChange[];
  readonly flaws: readonly Flaw[];
}

export function packAt({ packChanges }: Tokens, loc: Loc): number {
  const passed = countLeading(packChanges.length, (index) => packChanges[index]!.loc <= loc);
  return passed === 0 ? 0 : packChanges[passed - 1]!.alignment;
}
