/** Struct, union and enum specifiers. */
import { add, type Int, wrap } from "../../support/int";
import { type Name, NO_NAME, spell } from "../../support/names";
import { layOut, type Member } from "../semantics/layout";
import { requireComplete } from "../semantics/operators";
import type { Meaning, Tagged } from "../semantics/scopes";
import { fail, SourceError, spanAt } from "../semantics/source-error";
import { isVariablySized, recordOf, type TargetTypes, unqualified } from "../semantics/target-types";
import { applyTypeAttributes, hasAttribute, requestedAlign } from "../semantics/type-attributes";
import type { Loc, Span } from "../source-map";
import { packAt, Tok } from "../tokens";
import type { Attribute, CType, Enumeration, IntType, RecordDefinition, RecordType } from "../types";
import { attributes, constantExpression, constantOf, stringText } from "./attributes";
import { declarator } from "./declarators";
import { closingBracket, NONE, type Parser } from "./parser";

/** A tag that is defined here, or declared alone, belongs to this scope whatever an outer one says (C17 6.7.2.3). */
function findTag(p: Parser, name: Name): Tagged | undefined {
  if (name === NO_NAME) return p.kind === Tok.LeftBrace ? undefined : p.expected("a tag or '{'");
  return p.kind === Tok.LeftBrace || p.kind === Tok.Semicolon ? p.tags.findHere(name) : p.tags.find(name);
}

function wrongKind(name: Name, at: Loc): never {
  return fail(`The tag '${spell(name)}' was declared as another kind of type`, spanAt(at));
}

/** ( struct | union ) attributes tag? ( "{" member-declaration* "}" attributes )? */
export function recordSpecifier(p: Parser): RecordType {
  const isUnion = p.kind === Tok.Union;
  const first = p.next();
  const leading = attributes(p, NONE);
  const at = p.is(Tok.Identifier) ? p.next() : first;
  const name = at === first ? NO_NAME : p.names[at]!;
  let type = findTag(p, name);
  if (type && (type.kind !== "record" || type.record.isUnion !== isUnion)) wrongKind(name, at);
  const isDefinition = p.is(Tok.LeftBrace);
  if (isDefinition && type?.record.complete && p.dialect.standard < 2023)
    fail(`'${spell(name)}' is defined twice`, spanAt(at));
  if (!type || (isDefinition && type.record.complete)) {
    const isNew = !type;
    type = recordOf({
      isUnion,
      tag: spell(name) || undefined,
      span: p.span(first, at),
      complete: false,
      fields: NONE,
      size: 0,
      align: 1,
    });
    if (name !== NO_NAME && isNew) p.tags.declare(name, type);
  }
  if (isDefinition) defineRecord(p, type.record, leading, first, at);
  return type;
}

function defineRecord(p: Parser, record: RecordDefinition, leading: readonly Attribute[], first: Loc, at: Loc): void {
  const open = p.loc;
  const members = memberList(p, record);
  const span = p.span(first, at);
  const all = p.is(Tok.Attribute) ? attributes(p, leading) : leading;
  if (!members) return;
  if (record.complete) fail("This type is defined inside itself", span);
  const { target } = p.types;
  const microsoft = hasAttribute(all, "ms_struct") || (target.msBitfields && !hasAttribute(all, "gcc_struct"));
  const rules = {
    packed: hasAttribute(all, "packed"),
    align: requestedAlign(p.types, all, span),
    pack: packAt(p.tokens, open),
    microsoft,
  };
  record.span = span;
  layOut(record, members, rules, target);
  if (hasAttribute(all, "transparent_union")) p.symbols.transparentUnions.add(record);
  p.records.set(record, undefined);
}

/** At file scope, a record with a bad member stays incomplete, so that code which only points to it is not lost. */
function memberList(p: Parser, record: RecordDefinition): Member[] | undefined {
  const { nesting, ordinary } = p;
  const recovers = ordinary.depth === 0;
  const open = p.next();
  const members: Member[] = [];
  try {
    p.descend();
    while (!p.accept(Tok.RightBrace)) memberDeclaration(p, members);
    const flaw = p.faults.flawWithin(open, p.loc - 1);
    if (flaw) throw new SourceError(flaw.message, p.span(open));
    return members;
  } catch (error) {
    if (!(error instanceof SourceError) || !recovers || nesting > 0) throw error;
    const close = closingBracket(p.kinds, open);
    if (p.kinds[close] === Tok.End) throw error;
    const fault = p.faults.report(error, open, close);
    p.faults.loseWords(fault, open - 1, close);
    p.faults.leaveIncomplete(fault, record);
    p.leaveScopes(0);
    p.moveTo(close + 1);
    return undefined;
  } finally {
    p.nesting = nesting;
  }
}

/** member-declaration: specifiers ( declarator? ( : width )? attributes ),* ; | static-assertion */
function memberDeclaration(p: Parser, members: Member[]): void {
  while (p.accept(Tok.Extension));
  if (p.accept(Tok.Semicolon)) return;
  if (p.is(Tok.StaticAssert)) return staticAssertion(p);
  const first = p.loc;
  const specifiers = p.grammar.specifiers(p);
  if (p.loc === first) p.expected("a member");
  if (p.is(Tok.Semicolon)) {
    const { type } = specifiers;
    const isAnonymous =
      type.kind === "record" && (p.dialect.microsoft || (type.record.tag === undefined && type.alias === undefined));
    if (isAnonymous) members.push(member(p, NO_NAME, type, undefined, specifiers.attributes, p.span(first)));
  } else {
    do {
      const named = p.is(Tok.Colon) ? undefined : declarator(p, specifiers, "member");
      const span = spanAt(named?.at ?? p.loc);
      const width = p.accept(Tok.Colon) ? Number(constantExpression(p)) : undefined;
      const all = attributes(p, (named ?? specifiers).attributes);
      members.push(member(p, named?.name ?? NO_NAME, (named ?? specifiers).type, width, all, span));
    } while (p.accept(Tok.Comma));
  }
  if (!p.is(Tok.RightBrace)) p.expect(Tok.Semicolon);
}

function member(
  p: Parser,
  name: Name,
  type: CType,
  width: number | undefined,
  all: readonly Attribute[],
  span: Span,
): Member {
  if (type.kind === "function" || type.kind === "void") fail("A member must be an object", span);
  if (isVariablySized(type)) throw new SourceError("A member of variable length is not supported", span, "unsupported");
  if (type.kind !== "array") requireComplete(type, span);
  if (width !== undefined) {
    if (type.kind !== "int") fail("A bit-field must have an integer type", span);
    if (width < (name === NO_NAME ? 0 : 1) || width > type.int.bits)
      fail(`This bit-field cannot be ${width} bits wide`, span);
  }
  return {
    name: spell(name) || undefined,
    type,
    width,
    packed: hasAttribute(all, "packed"),
    align: requestedAlign(p.types, all, span),
    span,
  };
}

/** _Static_assert "(" constant ( , string )? ")" ; */
export function staticAssertion(p: Parser): void {
  const first = p.next();
  p.expect(Tok.LeftParen);
  const test = p.grammar.conditional(p);
  const text = p.accept(Tok.Comma) ? `: ${stringText(p)}` : "";
  p.expect(Tok.RightParen);
  if (constantOf(test) === 0) fail(`A static assertion fails${text}`, p.span(first));
  p.expect(Tok.Semicolon);
}

/** enum attributes tag? ( : specifiers )? ( "{" enumerator ,* "}" attributes )? */
export function enumSpecifier(p: Parser): CType {
  const first = p.next();
  const leading = attributes(p, NONE);
  const at = p.is(Tok.Identifier) ? p.next() : first;
  const name = at === first ? NO_NAME : p.names[at]!;
  const fixed = p.is(Tok.Colon) && p.startsSpecifiers(p.loc + 1) && fixesType(p) ? underlyingType(p) : undefined;
  const known = findTag(p, name);
  if (known && known.kind !== "int") wrongKind(name, at);
  if (known && !p.is(Tok.LeftBrace)) return known;
  const enumeration: Enumeration = known?.enumeration ?? { tag: spell(name) || undefined, constants: NONE };
  let type: IntType = { ...(fixed ?? p.types.unsigned), alias: undefined, enumeration };
  if (name !== NO_NAME) p.tags.declare(name, type);
  if (!p.is(Tok.LeftBrace)) return type;

  const constants = enumerators(p, enumeration, fixed && type);
  const all = p.is(Tok.Attribute) ? attributes(p, leading) : leading;
  if (fixed) return type;
  const fitting = applyTypeAttributes(
    p.types,
    fittingType(p.types, constants, hasAttribute(all, "packed")),
    all,
    spanAt(at),
  );
  if (fitting.kind === "int") type = { ...fitting, enumeration };
  if (constants.some((constant) => constant.type !== p.types.int)) {
    for (const constant of constants)
      if (constant.type !== p.types.int || p.dialect.standard >= 2023) constant.type = type;
  }
  if (name !== NO_NAME) p.tags.declare(name, type);
  return type;
}

/** Tells `enum e : int {` from the `enum e : int_value` of `_Generic`, where no type can follow. */
function fixesType(p: Parser): boolean {
  let loc = p.loc + 1;
  while (p.startsSpecifiers(loc)) loc++;
  return p.kinds[loc] === Tok.LeftBrace || p.kinds[loc] === Tok.Semicolon || p.kinds[loc] === Tok.LeftParen;
}

function underlyingType(p: Parser): IntType {
  const first = p.next();
  const { type } = p.grammar.specifiers(p);
  return type.kind === "int" ? unqualified(type) : fail("An enum's underlying type must be an integer", p.span(first));
}

type Enumerator = Meaning & { kind: "enumerator" };

function enumerators(p: Parser, enumeration: Enumeration, fixed: IntType | undefined): Enumerator[] {
  const { types } = p;
  const meanings: Enumerator[] = [];
  const constants: { name: string; value: Int }[] = [];
  const open = p.next();
  let value: Int = -1;
  while (!p.is(Tok.RightBrace)) {
    const at = p.expect(Tok.Identifier);
    attributes(p, NONE);
    const given = p.accept(Tok.Assign) ? p.grammar.conditional(p) : undefined;
    value = given ? constantOf(given) : add(value, 1);
    if (p.faults.flawWithin(open, at)) fail("The value of this constant is not known", spanAt(at));
    if (fixed) value = wrap(value, fixed.int);
    const wide = given?.type.kind === "int" ? given.type : types.integer("long long", value < 0);
    const meaning: Enumerator = {
      kind: "enumerator",
      type: fixed ?? (fits(value, types.int) ? types.int : wide),
      value,
    };
    p.symbols.declareOnce(p.names[at]!, meaning, spanAt(at));
    meanings.push(meaning);
    constants.push({ name: spell(p.names[at]!), value });
    if (!p.accept(Tok.Comma)) break;
  }
  p.expect(Tok.RightBrace);
  enumeration.constants = constants;
  return meanings;
}

function fits(value: Int, { int }: IntType): boolean {
  return value >= int.min && value <= int.max;
}

function fittingType(types: TargetTypes, constants: readonly Enumerator[], packed: boolean): IntType {
  const signed = constants.some(({ value }) => value < 0);
  for (const rank of packed || types.target.shortEnums
    ? (["char", "short", "int", "long"] as const)
    : (["int", "long"] as const)) {
    const type = types.integer(rank, signed);
    if (constants.every(({ value }) => fits(value, type))) return type;
  }
  return types.integer("long long", signed);
}
