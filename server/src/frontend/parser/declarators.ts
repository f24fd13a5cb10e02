import { type Name, NO_NAME, spell } from "../../support/names";
import type { Bound, Expression, Variable } from "../ast";
import { foldedValue, integerValue } from "../semantics/constants";
import { promote } from "../semantics/conversions";
import { requireComplete } from "../semantics/operators";
import type { Binding, Meaning, Open, Tagged } from "../semantics/scopes";
import { fail, failUnknown, SourceError, spanAt } from "../semantics/source-error";
import { newVariable } from "../semantics/symbols";
import { arrayOf, functionOf, qualified, unqualified } from "../semantics/target-types";
import { applyTypeAttributes } from "../semantics/type-attributes";
import type { Loc } from "../source-map";
import { Tok } from "../tokens";
import { ATOMIC, type Attribute, CONST, type CType, RESTRICT, sizeOf, VOLATILE } from "../types";
import { attributes, startsAttribute } from "./attributes";
import { closingBracket, MAX_NESTING, NONE, type Parser } from "./parser";
import type { Specifiers } from "./specifiers";

export interface Parameters {
  readonly kind: "function";
  /** An unnamed one has the empty name. Those of an identifier list are `int` until they are declared. */
  readonly variables: readonly Open<Variable>[];
  readonly variadic: boolean;
  readonly prototyped: boolean;
  readonly bounds: readonly Bound[];
  /** What the list declared, which a body can see. */
  readonly ordinary: readonly Binding<Meaning>[];
  readonly tags: readonly Binding<Tagged>[];
}

type Derivation =
  | { readonly kind: "pointer"; readonly qualifiers: number }
  | {
      readonly kind: "array";
      readonly qualifiers: number;
      readonly length: Expression | "*" | undefined;
      readonly at: Loc;
    }
  | Parameters;

export interface Declarator {
  /** NO_NAME if it is abstract. */
  name: Name;
  at: Loc;
  type: CType;
  /** With those of the specifiers. */
  attributes: readonly Attribute[];
  /** If it declares a function by a parameter list of its own. */
  parameters: Parameters | undefined;
}

/** In a `member` and at file scope an array's length is folded as far as can be; elsewhere it may vary. */
export type Context = "named" | "member" | "parameter" | "abstract";

export function qualifierOf(kind: Tok): number {
  return kind === Tok.Const
    ? CONST
    : kind === Tok.Volatile
      ? VOLATILE
      : kind === Tok.Restrict
        ? RESTRICT
        : kind === Tok.Atomic
          ? ATOMIC
          : 0;
}

export function declarator(p: Parser, specifiers: Specifiers, context: Context): Declarator {
  const result: Declarator = {
    name: NO_NAME,
    at: p.loc,
    type: specifiers.type,
    attributes: specifiers.attributes,
    parameters: undefined,
  };
  const derivations: Derivation[] = [];
  derive(p, context, result, derivations);
  if (derivations.length > MAX_NESTING) p.tooDeep();
  result.attributes = attributes(p, result.attributes);
  if (p.kind === Tok.Asm && context === "named") {
    p.next();
    if (!p.is(Tok.LeftParen)) p.expected("'('");
    p.skipBrackets();
    result.attributes = attributes(p, result.attributes);
  }
  let { type } = result;
  const isInitialized = p.kind === Tok.Assign && p.peek(2) !== Tok.RightBrace;
  const prefersFixed = specifiers.storage === "static" || (isInitialized && derivations[0]?.kind === "array");
  for (let index = derivations.length - 1; index >= 0; index--) {
    const derivation = derivations[index]!;
    if (derivation.kind === "pointer") type = p.types.pointer(type, derivation.qualifiers);
    else if (derivation.kind === "function") type = functionType(type, derivation, result.at);
    else if (index === 0 && context === "parameter") type = p.types.pointer(type, derivation.qualifiers);
    else type = arrayType(p, type, derivation, context, prefersFixed);
  }
  if (derivations[0]?.kind === "function") result.parameters = derivations[0];
  result.type =
    result.attributes.length > 0 ? applyTypeAttributes(p.types, type, result.attributes, spanAt(result.at)) : type;
  return result;
}

/** declarator: ( * qualifiers )* ( name | "(" declarator ")" )? suffix*. Derivations are listed from the name outward. */
function derive(p: Parser, context: Context, result: Declarator, derivations: Derivation[]): void {
  let pointers: Derivation[] | undefined;
  result.attributes = attributes(p, result.attributes);
  // A reference to one of Apple's blocks is taken for a pointer to a function.
  while (p.accept(Tok.Star) || p.accept(Tok.Caret))
    (pointers ??= []).push({ kind: "pointer", qualifiers: qualifiers(p, result) });
  result.at = p.loc;
  if (p.kind === Tok.Identifier && context !== "abstract") result.name = p.names[p.next()]!;
  else if (p.kind === Tok.LeftParen && opensInnerDeclarator(p, context)) {
    p.descend();
    p.next();
    derive(p, context, result, derivations);
    result.attributes = attributes(p, result.attributes);
    p.expect(Tok.RightParen);
    p.nesting--;
  } else if (context === "named" || context === "member") p.expected("a name");
  for (;;) {
    if (p.is(Tok.LeftParen)) derivations.push(parameters(p));
    else if (!p.is(Tok.LeftBracket)) break;
    else if (startsAttribute(p)) result.attributes = attributes(p, result.attributes);
    else derivations.push(arraySuffix(p, result));
  }
  while (pointers?.length) derivations.push(pointers.pop()!);
}

function opensInnerDeclarator(p: Parser, context: Context): boolean {
  if (context === "named" || context === "member") return true;
  let loc = p.loc + 1;
  while (p.kinds[loc] === Tok.Attribute && p.kinds[loc + 1] === Tok.LeftParen)
    loc = closingBracket(p.kinds, loc + 1) + 1;
  const kind = p.kinds[loc];
  if (kind === Tok.LeftBracket) return p.kinds[loc + 1] !== Tok.LeftBracket;
  return (
    kind === Tok.Star ||
    kind === Tok.Caret ||
    kind === Tok.LeftParen ||
    (kind === Tok.Identifier && context === "parameter" && !p.isTypedefName(loc))
  );
}

function qualifiers(p: Parser, result: Declarator): number {
  let found = 0;
  for (;;) {
    const qualifier = qualifierOf(p.kind);
    found |= qualifier;
    if (qualifier || p.kind === Tok.Nullability || p.kind === Tok.Static) p.next();
    else if (startsAttribute(p)) result.attributes = attributes(p, result.attributes);
    else return found;
  }
}

/** "[" ( qualifiers | static )* ( assignment | * )? "]" */
function arraySuffix(p: Parser, result: Declarator): Derivation {
  const at = p.next();
  const found = qualifiers(p, result);
  let length: Expression | "*" | undefined;
  if (p.peek() === Tok.RightBracket && p.accept(Tok.Star)) length = "*";
  else if (p.kind !== Tok.RightBracket) length = p.grammar.assignment(p);
  p.expect(Tok.RightBracket);
  return { kind: "array", qualifiers: found, length, at };
}

function arrayType(
  p: Parser,
  element: CType,
  { length, at }: Derivation & { kind: "array" },
  context: Context,
  prefersFixed: boolean,
): CType {
  const span = spanAt(at);
  if (element.kind === "function" || element.kind === "void") fail("An array's elements must be objects", span);
  for (let inner: CType = element, rank = 1; inner.kind === "array"; inner = inner.element) {
    if (++rank > MAX_NESTING) p.tooDeep();
  }
  requireComplete(element, span);
  if (length === undefined) return arrayOf(element, undefined);
  if (length === "*") return arrayOf(element, undefined, { id: p.boundCount++ });
  if (length.type.kind !== "int") fail("An array's length must be an integer", length);
  const mustBeFixed = context === "member" || p.ordinary.depth === 0;
  const value = mustBeFixed || prefersFixed ? foldedValue(length) : integerValue(length);
  if (value === undefined) {
    if (p.ordinary.depth === 0) fail("An array's length must be constant at file scope", length);
    if (mustBeFixed) throw new SourceError("A member of variable length is not supported", length, "unsupported");
    const id = p.boundCount++;
    p.bounds.push({ id, length: promote(p.types, length), element });
    return arrayOf(element, undefined, { id });
  }
  if (value < 0) fail("An array's length cannot be negative", length);
  if (Number(value) * (sizeOf(element) ?? 1) > p.types.size.int.max)
    fail("This array is larger than the address space", length);
  return arrayOf(element, Number(value));
}

function functionType(returns: CType, { variables, variadic, prototyped }: Parameters, at: Loc): CType {
  if (returns.kind === "array" || returns.kind === "function")
    fail("A function cannot return an array or a function", spanAt(at));
  return functionOf(
    unqualified(returns),
    prototyped ? variables.map(({ type }) => unqualified(type)) : NONE,
    variadic,
    prototyped,
  );
}

/** "(" ( void | parameter-declaration ,* ...? | identifier ,* )? ")" */
function parameters(p: Parser): Parameters {
  p.descend();
  p.next();
  const depth = p.enterScope();
  const mark = p.bounds.length;
  const variables: Open<Variable>[] = [];
  let variadic = false;
  const listsNames =
    p.kind === Tok.Identifier && !p.isTypedefName(p.loc) && (p.peek() === Tok.Comma || p.peek() === Tok.RightParen);
  const prototyped = !listsNames && (p.kind !== Tok.RightParen || p.dialect.standard >= 2023);
  if (p.kind !== Tok.RightParen) {
    do {
      variadic = p.accept(Tok.Ellipsis);
      if (!variadic) variables.push(listsNames ? listedParameter(p) : parameter(p));
    } while (!variadic && p.accept(Tok.Comma));
  }
  p.expect(Tok.RightParen);
  if (variables.length === 1 && variables[0]!.type.kind === "void" && variables[0]!.name === "") variables.pop();
  for (const { type, span } of variables) if (type.kind === "void") fail("A parameter cannot have type 'void'", span);
  const bounds = p.takeBounds(mark);
  const result = {
    kind: "function",
    variables,
    variadic,
    prototyped,
    bounds,
    ordinary: p.ordinary.here(),
    tags: p.tags.here(),
  } as const;
  p.leaveScopes(depth);
  p.nesting--;
  return result;
}

function listedParameter(p: Parser): Open<Variable> {
  const at = p.expect(Tok.Identifier);
  const name = p.names[at]!;
  const variable = newVariable(spell(name), p.types.int, "none", "automatic", NONE, spanAt(at));
  p.ordinary.declare(name, variable);
  return variable;
}

function parameter(p: Parser): Open<Variable> {
  if (p.kind === Tok.Identifier && !p.isTypedefName(p.loc))
    failUnknown(`The type '${p.spelling}' is not declared`, spanAt(p.loc), p.spelling);
  if (!p.startsSpecifiers(p.loc) && !startsAttribute(p) && p.kind !== Tok.Extension && p.kind !== Tok.Star)
    p.expected("a parameter");
  const { name, at, type, attributes } = declarator(p, p.grammar.specifiers(p), "parameter");
  const span = spanAt(name === NO_NAME ? p.loc - 1 : at);
  const variable = newVariable(spell(name), adjusted(p, type), "none", "automatic", attributes, span);
  if (name !== NO_NAME) p.ordinary.declare(name, variable);
  return variable;
}

/** C17 6.7.6.3p7 and p8. */
export function adjusted(p: Parser, type: CType): CType {
  if (type.kind === "array") return p.types.pointer(qualified(type.element, type.qualifiers));
  return type.kind === "function" ? p.types.pointer(type) : type;
}

/** type-name: specifiers abstract-declarator */
export function typeName(p: Parser): CType {
  if (p.kind === Tok.Identifier && !p.isTypedefName(p.loc))
    failUnknown(`The type '${p.spelling}' is not declared`, spanAt(p.loc), p.spelling);
  if (!p.startsSpecifiers(p.loc)) p.expected("a type");
  return declarator(p, p.grammar.specifiers(p), "abstract").type;
}
