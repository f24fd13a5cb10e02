/** What looks like a call, but takes a type or leaves an operand unevaluated. */
import { intern, type Name } from "../../support/names";
import type { Bound, Expression } from "../ast";
import { compatible, compatibleUnqualified } from "../semantics/compatibility";
import { integerValue, isConstant } from "../semantics/constants";
import { convert, decay } from "../semantics/conversions";
import { integer } from "../semantics/literals";
import { findMember } from "../semantics/members";
import { arithmetic, requireComplete } from "../semantics/operators";
import { fail, spanAt } from "../semantics/source-error";
import { unqualified, vectorOf } from "../semantics/target-types";
import type { Loc } from "../source-map";
import { Tok } from "../tokens";
import { spellType } from "../type-spelling";
import { type CType, sizeOf } from "../types";
import { constantExpression } from "./attributes";
import type { Parser } from "./parser";

/** Reads from after the `(` to after the `)`. */
type Form = (p: Parser, first: Loc) => Expression;

export function bounded(bounds: readonly Bound[], operand: Expression): Expression {
  const { type, first, last, at } = operand;
  return bounds.length === 0 ? operand : { kind: "bounded", type, first, last, at, bounds, operand };
}

function before<T>(p: Parser, kind: Tok, value: T): T {
  p.expect(kind);
  return value;
}

function unevaluatedType(p: Parser): CType {
  const mark = p.bounds.length;
  const type = p.grammar.typeName(p);
  p.takeBounds(mark);
  return type;
}

/** _Generic "(" ( assignment | type-name ) ( , ( type-name | default ) : assignment )+ ")" */
export function genericSelection(p: Parser): Expression {
  const first = p.next();
  p.expect(Tok.LeftParen);
  const type = p.startsSpecifiers(p.loc)
    ? unevaluatedType(p)
    : unqualified(decay(p.types, p.grammar.assignment(p)).type);
  let chosen: Expression | undefined;
  let fallback: Expression | undefined;
  while (p.accept(Tok.Comma)) {
    const candidate = before(p, Tok.Colon, p.accept(Tok.Default) ? undefined : unevaluatedType(p));
    const value = p.grammar.assignment(p);
    if (!candidate) fallback = value;
    else if (compatible(candidate, type)) chosen ??= value;
  }
  p.expect(Tok.RightParen);
  return chosen ?? fallback ?? fail(`No choice of this '_Generic' takes '${spellType(type)}'`, p.span(first));
}

const vaArg: Form = (p, first) => {
  const list = before(p, Tok.Comma, p.grammar.assignment(p));
  const mark = p.bounds.length;
  const type = unqualified(before(p, Tok.RightParen, p.grammar.typeName(p)));
  requireComplete(type, p.span(first));
  return bounded(p.takeBounds(mark), { kind: "va-arg", type, first, last: p.loc - 1, at: first, list });
};

const offsetOf: Form = (p, first) => {
  const { types } = p;
  let type = before(p, Tok.Comma, unevaluatedType(p));
  let offset = 0;
  const varying: { index: Expression; stride: number }[] = [];
  do {
    const { spelling } = p;
    for (const { field } of findMember(type, spelling, spanAt(p.expect(Tok.Identifier)))) {
      offset += field.offset;
      type = field.type;
    }
    while (p.accept(Tok.LeftBracket)) {
      const index = before(p, Tok.RightBracket, p.grammar.expression(p));
      if (type.kind !== "array" || index.type.kind !== "int") fail("This needs an array and an integer", index);
      type = type.element;
      const value = integerValue(index);
      if (value === undefined) varying.push({ index, stride: sizeOf(type)! });
      else offset += Number(value) * sizeOf(type)!;
    }
  } while (p.accept(Tok.Dot));
  p.expect(Tok.RightParen);
  const span = p.span(first);
  const fixed =
    offset < 0 ? convert(integer(types.ptrdiff, offset, span), types.size) : integer(types.size, offset, span);
  return varying.reduce((sum, { index, stride }) => {
    const scaled = arithmetic(types, "mul", convert(index, types.size), integer(types.size, stride, span), span);
    return arithmetic(types, "add", sum, scaled, span);
  }, fixed);
};

const typesCompatible: Form = (p, first) => {
  const a = before(p, Tok.Comma, unevaluatedType(p));
  const b = before(p, Tok.RightParen, unevaluatedType(p));
  return integer(p.types.int, Number(compatibleUnqualified(a, b)), p.span(first));
};

const chooseExpression: Form = (p) => {
  const choice = before(p, Tok.Comma, constantExpression(p));
  const then = before(p, Tok.Comma, p.grammar.assignment(p));
  const otherwise = before(p, Tok.RightParen, p.grammar.assignment(p));
  return choice === 0 ? otherwise : then;
};

/** The answer of a compiler that does not optimize. */
const isConstantForm: Form = (p, first) => {
  const operand = before(p, Tok.RightParen, p.grammar.assignment(p));
  return integer(p.types.int, Number(operand.kind === "string" || isConstant(operand)), p.span(first));
};

const TYPE_CLASSES = {
  void: 0,
  int: 1,
  pointer: 5,
  array: 5,
  function: 5,
  float: 8,
  complex: 9,
  record: 12,
  vector: 19,
};

const classifyType: Form = (p, first) => {
  const type = before(p, Tok.RightParen, p.startsSpecifiers(p.loc) ? unevaluatedType(p) : p.grammar.assignment(p).type);
  return integer(
    p.types.int,
    TYPE_CLASSES[type.kind] + Number(type.kind === "record" && type.record.isUnion),
    p.span(first),
  );
};

function opaque(p: Parser, first: Loc, type: CType, operands: readonly Expression[]): Expression {
  return {
    kind: "opaque",
    type,
    first,
    last: p.loc - 1,
    at: first,
    operands: operands.map((operand) => decay(p.types, operand)),
  };
}

function operandList(p: Parser): Expression[] {
  const operands = [p.grammar.assignment(p)];
  while (p.accept(Tok.Comma)) operands.push(p.grammar.assignment(p));
  return before(p, Tok.RightParen, operands);
}

const convertVector: Form = (p, first) => {
  const operand = before(p, Tok.Comma, p.grammar.assignment(p));
  return opaque(p, first, before(p, Tok.RightParen, unevaluatedType(p)), [operand]);
};

const bitCast: Form = (p, first) => {
  const type = before(p, Tok.Comma, unevaluatedType(p));
  return opaque(p, first, type, operandList(p));
};

const shuffleVector: Form = (p, first) => {
  const operands = operandList(p);
  const { type } = operands[0]!;
  if (type.kind !== "vector") fail("This needs a vector", operands[0]!);
  return opaque(p, first, operands.length > 2 ? vectorOf(type.element, operands.length - 2) : type, operands);
};

/** The functions come first, then the arguments. The result is that of the function for the widest argument. */
const typeGenericMath: Form = (p, first) => {
  const operands = operandList(p);
  const functions = operands.flatMap(({ type }) => (type.kind === "function" ? [type] : []));
  const args = operands.slice(functions.length);
  const real = args.map(({ type }) => (type.kind === "int" ? p.types.double : type));
  const widest = real.reduce<CType>((a, b) => ((sizeOf(b) ?? 0) > (sizeOf(a) ?? 0) ? b : a), p.types.char);
  const chosen =
    functions.find(({ parameters }) => parameters.some((type) => compatibleUnqualified(type, widest))) ?? functions[0];
  return opaque(p, first, chosen?.returns ?? p.types.double, args);
};

const hasAttribute: Form = (p, first) => {
  p.moveTo(first + 1);
  p.skipBrackets();
  return integer(p.types.int, 0, p.span(first));
};

export const SPECIAL_FORMS: ReadonlyMap<Name, Form> = new Map(
  Object.entries({
    va_arg: vaArg,
    offsetof: offsetOf,
    types_compatible_p: typesCompatible,
    choose_expr: chooseExpression,
    constant_p: isConstantForm,
    classify_type: classifyType,
    convertvector: convertVector,
    bit_cast: bitCast,
    shufflevector: shuffleVector,
    tgmath: typeGenericMath,
    has_attribute: hasAttribute,
  }).map(([name, form]) => [intern(`__builtin_${name}`), form]),
);
