import type { Int } from "../../support/int";
import { type Name, spell } from "../../support/names";
import type { Expression } from "../ast";
import { bare } from "../preprocessor/features";
import { foldedValue } from "../semantics/constants";
import { stringLiteral, textOfUnits } from "../semantics/literals";
import { fail } from "../semantics/source-error";
import { isKeyword, Tok } from "../tokens";
import type { Attribute } from "../types";
import type { Parser } from "./parser";

/** Those whose first argument, if it is a lone identifier, is a word and no expression. */
const TAKE_A_WORD = new Set(
  "access cleanup format malloc mode ownership_holds ownership_returns ownership_takes".split(" "),
);
/** The arguments of all others are passed over, since each may have a grammar of its own. */
const TAKE_VALUES = new Set([
  ...TAKE_A_WORD,
  ..."address_space alias align aligned alloc_align alloc_size annotate assume_aligned ext_vector_type format_arg ifunc".split(
    " ",
  ),
  ..."neon_vector_type neon_polyvector_type nonnull section sentinel vector_size visibility weakref".split(" "),
]);
const SYNONYMS = new Map([
  ["_Noreturn", "noreturn"],
  ["maybe_unused", "unused"],
  ["nodiscard", "warn_unused_result"],
  ["align", "aligned"],
]);

/** By spelling: the attribute without arguments. */
const plain = new Map<Name, Attribute>();

export function startsAttribute(p: Parser): boolean {
  return (
    p.kind === Tok.Attribute || p.kind === Tok.Declspec || (p.kind === Tok.LeftBracket && p.peek() === Tok.LeftBracket)
  );
}

/** attributes: ( __attribute__ (( list )) | [[ list ]] | __declspec ( list ) )*. Gives `known` and those after it. */
export function attributes(p: Parser, known: readonly Attribute[]): readonly Attribute[] {
  if (!startsAttribute(p)) return known;
  const found = known.slice();
  do {
    const isDoubled = p.kind !== Tok.Declspec;
    const open = p.kind === Tok.LeftBracket ? Tok.LeftBracket : Tok.LeftParen;
    const close = p.kind === Tok.LeftBracket ? Tok.RightBracket : Tok.RightParen;
    if (open === Tok.LeftParen) p.next();
    p.expect(open);
    if (isDoubled) p.expect(open);
    while (!p.accept(close)) if (!p.accept(Tok.Comma)) found.push(attribute(p));
    if (isDoubled) p.expect(close);
  } while (startsAttribute(p));
  return found;
}

/** attribute: ( word :: )? word ( "(" arguments ")" )? */
function attribute(p: Parser): Attribute {
  if (p.peek() === Tok.Colon && p.peek(2) === Tok.Colon) p.moveTo(p.loc + 3);
  if (p.kind !== Tok.Identifier && !isKeyword(p.kind)) p.expected("an attribute");
  let found = plain.get(p.name);
  if (!found) {
    const name = bare(p.spelling);
    plain.set(p.name, (found = { name: SYNONYMS.get(name) ?? name, args: [] }));
  }
  const { name } = found;
  if (name === "suppress") p.openSuppressions.push(p.loc);
  p.next();
  if (!p.is(Tok.LeftParen)) return found;
  if (!TAKE_VALUES.has(name)) {
    p.skipBrackets();
    return found;
  }
  p.next();
  const args: (number | string)[] = [];
  while (!p.accept(Tok.RightParen)) {
    if (args.length > 0) p.expect(Tok.Comma);
    if (p.is(Tok.String)) args.push(stringText(p));
    else if (args.length === 0 && p.is(Tok.Identifier) && TAKE_A_WORD.has(name)) {
      const word = spell(p.names[p.next()]!);
      args.push(name === "cleanup" || name === "malloc" ? word : bare(word));
    } else args.push(Number(constantExpression(p)));
  }
  return { name, args };
}

export function constantExpression(p: Parser): Int {
  return constantOf(p.grammar.conditional(p));
}

export function constantOf(expression: Expression): Int {
  return foldedValue(expression) ?? fail("An integer constant is needed here", expression);
}

export function strings(p: Parser): Expression & { kind: "string" } {
  const first = p.expect(Tok.String);
  const spellings = [spell(p.names[first]!)];
  while (p.is(Tok.String)) spellings.push(spell(p.names[p.next()]!));
  return stringLiteral(p.types, spellings, p.span(first));
}

export function stringText(p: Parser): string {
  return textOfUnits(strings(p).units);
}
