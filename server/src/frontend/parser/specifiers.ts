import { naturalAlign } from "../semantics/layout";
import { fail, failUnknown, SourceError, spanAt } from "../semantics/source-error";
import { complexOf, qualified, type TargetTypes, unqualified, VOID } from "../semantics/target-types";
import { Tok } from "../tokens";
import { ATOMIC, type Attribute, CONST, type CType } from "../types";
import { attributes, constantExpression, startsAttribute } from "./attributes";
import { qualifierOf } from "./declarators";
import { NONE, type Parser } from "./parser";
import { enumSpecifier, recordSpecifier } from "./tags";

export interface Specifiers {
  readonly type: CType;
  readonly storage: "typedef" | "extern" | "static" | undefined;
  readonly isInline: boolean;
  /** The type is that of the initializer, with the qualifiers of `type`. */
  readonly isInferred: boolean;
  /** `_Noreturn`, `_Alignas` and `constexpr` are among them. */
  readonly attributes: readonly Attribute[];
}

/** The keywords that combine into an arithmetic type. */
interface Words {
  base: Tok | undefined;
  longs: number;
  isShort: boolean;
  signed: boolean | undefined;
  isComplex: boolean;
  bits: number;
}

/** Wider ones would make each operation on a constant slow. */
const MAX_BIT_INT = 65_535;
const NORETURN: Attribute = { name: "noreturn", args: NONE };
const CONSTEXPR: Attribute = { name: "constexpr", args: NONE };

/** declaration-specifiers, in any order. With no type among them, the type is `int`. */
export function specifiers(p: Parser): Specifiers {
  const first = p.loc;
  let named: CType | undefined;
  let words: Words | undefined;
  let qualifiers = 0;
  let storage: Specifiers["storage"];
  let isInline = false;
  let isInferred = false;
  let isAuto = false;
  let found: readonly Attribute[] = NONE;
  for (;;) {
    const { kind } = p;
    if (kind === Tok.Identifier) {
      const meaning = named || words || isInferred ? undefined : p.ordinary.find(p.name);
      if (meaning?.kind !== "typedef") break;
      named = meaning.type;
      p.next();
    } else if (kind >= Tok.Void && kind <= Tok.BitInt) {
      words = typeWord(
        p,
        words ?? { base: undefined, longs: 0, isShort: false, signed: undefined, isComplex: false, bits: 0 },
      );
    } else if (
      (kind >= Tok.ExtendedFloat && kind <= Tok.TypeofUnqual) ||
      (kind === Tok.Atomic && p.peek() === Tok.LeftParen)
    ) {
      if (named) fail("This declaration has two types; a ';' may be missing before this one", spanAt(p.loc));
      named = compoundSpecifier(p);
    } else if (startsAttribute(p)) found = attributes(p, found);
    else if (kind === Tok.Alignas) found = [...found, alignment(p)];
    else if (kind >= Tok.Typedef || kind === Tok.Extension) {
      if (kind === Tok.Extern) storage = "extern";
      else if (kind === Tok.Static) storage = "static";
      else if (kind === Tok.Typedef) storage = "typedef";
      else if (kind === Tok.Inline) isInline = true;
      else if (kind === Tok.AutoType) isInferred = true;
      else if (kind === Tok.Auto) isAuto = true;
      else if (kind === Tok.Noreturn) found = [...found, NORETURN];
      else if (kind === Tok.Constexpr) found = [...found, CONSTEXPR];
      qualifiers |= kind === Tok.Constexpr ? CONST : qualifierOf(kind);
      p.next();
    } else break;
  }
  let type = words ? arithmeticType(p.types, words, named) : named;
  if (words && !type) fail("These type specifiers do not go together", p.span(first));
  if (!type) {
    isInferred ||= isAuto && p.dialect.standard >= 2023;
    if (!isInferred) checkImplicitInt(p);
    type = p.types.int;
  }
  return { type: qualified(type, qualifiers), storage, isInline, isInferred, attributes: found };
}

/** What looks like a declarator with no type may be a type, or a macro, whose declaration is missing. */
function checkImplicitInt(p: Parser): void {
  if (p.kind !== Tok.Identifier) return;
  const after = p.peek();
  const isType =
    after === Tok.Identifier ||
    after === Tok.Star ||
    (after >= Tok.Typedef && after !== Tok.Attribute) ||
    (after === Tok.LeftParen && p.peek(2) === Tok.Star && p.peek(4) === Tok.RightParen && p.peek(5) === Tok.LeftParen);
  if (isType || p.faults.causeOfUnknown(p.spelling, p.loc)) {
    failUnknown(`The type '${p.spelling}' is not declared`, spanAt(p.loc), p.spelling);
  }
}

function typeWord(p: Parser, words: Words): Words {
  const { kind } = p;
  const at = p.next();
  if (kind === Tok.Long) words.longs++;
  else if (kind === Tok.Short) words.isShort = true;
  else if (kind === Tok.Signed || kind === Tok.Unsigned) words.signed = kind === Tok.Signed;
  else if (kind === Tok.Complex || kind === Tok.Imaginary) words.isComplex = true;
  else if (words.base !== undefined) fail("This declaration has two types", spanAt(at));
  else words.base = kind;
  if (kind === Tok.BitInt) {
    p.expect(Tok.LeftParen);
    words.bits = Number(constantExpression(p));
    p.expect(Tok.RightParen);
    if (words.bits < 1) fail("A '_BitInt' needs at least one bit", p.span(at));
    if (words.bits > MAX_BIT_INT)
      throw new SourceError(`A '_BitInt' is limited to ${MAX_BIT_INT} bits`, p.span(at), "limit");
  }
  return words;
}

function arithmeticType(types: TargetTypes, words: Words, named: CType | undefined): CType | undefined {
  const isBare = words.base === undefined && words.longs === 0 && !words.isShort && words.signed === undefined;
  const real = isBare ? (named ?? types.double) : named ? undefined : realType(types, words);
  if (!words.isComplex) return real;
  return real?.kind === "int" || real?.kind === "float" ? complexOf(real) : undefined;
}

function realType(types: TargetTypes, { base, longs, isShort, signed, bits }: Words): CType | undefined {
  if (base === undefined || base === Tok.Int) {
    if (longs > (isShort ? 0 : 2)) return undefined;
    return types.integer(isShort ? "short" : longs === 0 ? "int" : longs === 1 ? "long" : "long long", signed ?? true);
  }
  if (isShort || longs > (base === Tok.Double ? 1 : 0)) return undefined;
  if (base === Tok.Char) return signed === undefined ? types.char : types.integer("char", signed);
  if (base === Tok.Int128) return types.integer("int128", signed ?? true);
  if (base === Tok.BitInt) return types.bitInt(bits, signed ?? true);
  if (signed !== undefined) return undefined;
  if (base === Tok.Double) return longs ? types.float("long double") : types.double;
  return base === Tok.Float ? types.float("float") : base === Tok.Bool ? types.bool : VOID;
}

function compoundSpecifier(p: Parser): CType {
  const { kind } = p;
  if (kind === Tok.Struct || kind === Tok.Union) return recordSpecifier(p);
  if (kind === Tok.Enum) return enumSpecifier(p);
  const { spelling } = p;
  p.next();
  if (kind === Tok.ExtendedFloat) return p.types.float(spelling);
  p.descend();
  p.expect(Tok.LeftParen);
  const type = p.startsSpecifiers(p.loc) ? p.grammar.typeName(p) : p.grammar.expression(p).type;
  p.expect(Tok.RightParen);
  p.nesting--;
  return kind === Tok.Atomic ? qualified(type, ATOMIC) : kind === Tok.TypeofUnqual ? unqualified(type) : type;
}

/** _Alignas "(" ( type-name | constant ) ")" */
function alignment(p: Parser): Attribute {
  p.next();
  p.descend();
  p.expect(Tok.LeftParen);
  const align = p.startsSpecifiers(p.loc) ? naturalAlign(p.grammar.typeName(p)) : Number(constantExpression(p));
  p.expect(Tok.RightParen);
  p.nesting--;
  return { name: "aligned", args: [align] };
}
