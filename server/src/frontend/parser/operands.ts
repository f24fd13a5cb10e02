/** Primary, postfix, unary and cast expressions. */
import { spell } from "../../support/names";
import type { Expression } from "../ast";
import { call } from "../semantics/calls";
import { naturalAlign } from "../semantics/layout";
import { characterLiteral, integer, numberLiteral, stringLiteral } from "../semantics/literals";
import { member } from "../semantics/members";
import {
  address,
  cast,
  complexPart,
  dereference,
  not,
  requireComplete,
  sign,
  step,
  subscript,
} from "../semantics/operators";
import { failUnknown, SourceError, spanAt } from "../semantics/source-error";
import { requestedAlign } from "../semantics/type-attributes";
import type { Loc } from "../source-map";
import { Tok } from "../tokens";
import { type CType, sizeOf } from "../types";
import { strings } from "./attributes";
import { initializer } from "./initializers";
import { labelName } from "./labels";
import { MAX_NESTING, type Parser } from "./parser";
import { bounded, genericSelection, SPECIAL_FORMS } from "./special-forms";

const FUNCTION_NAMES = new Set(["__func__", "__FUNCTION__", "__PRETTY_FUNCTION__", "__FUNCSIG__", "__FUNCDNAME__"]);

/** cast-expression: "(" type-name ")" cast-expression | unary-operator cast-expression | sizeof … | postfix-expression */
export function operand(p: Parser): Expression {
  const first = p.loc;
  const { kind, types } = p;
  if (kind === Tok.Identifier) return postfix(p, identifier(p), first);
  if (kind === Tok.Number) return postfix(p, numberLiteral(types, p.spelling, p.next()), first);
  p.descend();
  const result = nestedOperand(p, first);
  p.nesting--;
  return result;
}

function nestedOperand(p: Parser, first: Loc): Expression {
  const { kind, types } = p;
  switch (kind) {
    case Tok.LeftParen:
      return p.startsSpecifiers(first + 1) ? castOrLiteral(p) : postfix(p, parenthesized(p), first);
    case Tok.Star:
      return dereference(types, operandAfter(p), p.span(first));
    case Tok.Amp:
      return address(types, operandAfter(p), p.span(first));
    case Tok.Bang:
      return not(types, operandAfter(p), p.span(first));
    case Tok.Minus:
    case Tok.Plus:
    case Tok.Tilde:
      return sign(
        types,
        kind === Tok.Minus ? "negate" : kind === Tok.Plus ? "plus" : "complement",
        operandAfter(p),
        p.span(first),
      );
    case Tok.PlusPlus:
    case Tok.MinusMinus:
      return step(types, kind === Tok.PlusPlus ? "add" : "sub", true, operandAfter(p), p.span(first));
    case Tok.Real:
    case Tok.Imag:
      return complexPart(kind === Tok.Real ? "real" : "imaginary", operandAfter(p), p.span(first));
    case Tok.Extension:
      return operandAfter(p);
    case Tok.Sizeof:
    case Tok.Alignof:
    case Tok.GnuAlignof:
      return measure(p);
    case Tok.AmpAmp:
      p.next();
      return {
        kind: "label-address",
        type: types.voidPointer,
        first,
        last: p.loc,
        at: first,
        label: labelName(p).label,
      };
    default:
      return postfix(p, primary(p), first);
  }
}

function operandAfter(p: Parser): Expression {
  p.next();
  return operand(p);
}

function parenthesized(p: Parser): Expression {
  if (p.peek() === Tok.LeftBrace) return p.grammar.statementExpression(p);
  p.next();
  const inner = p.grammar.expression(p);
  p.expect(Tok.RightParen);
  return inner;
}

function parenthesizedType(p: Parser): CType {
  p.next();
  const type = p.grammar.typeName(p);
  p.expect(Tok.RightParen);
  return type;
}

function castOrLiteral(p: Parser): Expression {
  const first = p.loc;
  const mark = p.bounds.length;
  const type = parenthesizedType(p);
  const bounds = p.takeBounds(mark);
  if (p.kind === Tok.LeftBrace) return compoundLiteral(p, type, first);
  return bounded(bounds, cast(p.types, type, operand(p), p.span(first)));
}

function compoundLiteral(p: Parser, declared: CType, first: Loc): Expression {
  const { value, type } = initializer(p, declared);
  return postfix(p, { kind: "compound-literal", type, first, last: p.loc - 1, at: first, initializer: value }, first);
}

/** ( sizeof | _Alignof ) ( "(" type-name ")" | unary-expression ) */
function measure(p: Parser): Expression {
  const { kind, types } = p;
  const first = p.next();
  const mark = p.bounds.length;
  const named = p.is(Tok.LeftParen) && p.startsSpecifiers(p.loc + 1) ? parenthesizedType(p) : undefined;
  const bounds = p.takeBounds(mark);
  const measured = !named ? operand(p) : p.is(Tok.LeftBrace) ? compoundLiteral(p, named, first + 1) : undefined;
  const of = measured?.type ?? named!;
  const span = p.span(first);
  requireComplete(kind !== Tok.Sizeof && of.kind === "array" ? of.element : of, span);
  if (kind !== Tok.Sizeof) {
    const asked = measured?.kind === "variable" ? requestedAlign(types, measured.variable.attributes, span) : 0;
    return integer(types.size, asked || alignmentOf(p, of, measured, kind === Tok.GnuAlignof), span);
  }
  const value = sizeOf(of);
  const node = {
    kind: "sizeof",
    type: types.size,
    first,
    last: span.last,
    at: first,
    of,
    operand: measured,
    value,
  } as const;
  return value === undefined ? bounded(bounds, node) : node;
}

/** On i386 a lone `double` or `long long` is aligned more strictly than a member is. */
function alignmentOf(p: Parser, type: CType, measured: Expression | undefined, isPreferred: boolean): number {
  const align = naturalAlign(type);
  if (measured?.kind === "member") {
    const holder = measured.base.type.kind === "pointer" ? measured.base.type.pointee : measured.base.type;
    const { offset } = measured.field;
    return Math.min(align, naturalAlign(holder), offset & -offset || align);
  }
  while (!type.alignOverride && (type.kind === "array" || type.kind === "complex")) type = type.element;
  const isWidened = isPreferred && align === 4 && p.types.target.maxAlign > 4 && !type.alignOverride;
  return isWidened && (type.kind === "int" || type.kind === "float") && type.size === 8 ? 8 : align;
}

function primary(p: Parser): Expression {
  const { kind, types, loc: at } = p;
  switch (kind) {
    case Tok.String:
      return strings(p);
    case Tok.Character:
      return characterLiteral(types, p.spelling, spanAt(p.next()));
    case Tok.True:
    case Tok.False:
      return integer(types.bool, Number(kind === Tok.True), spanAt(p.next()));
    case Tok.Nullptr:
      p.next();
      return { kind: "integer", type: types.voidPointer, first: at, last: at, at, value: 0 };
    case Tok.Caret:
      throw new SourceError("Blocks, `^{ … }`, are not supported", spanAt(at), "unsupported");
    case Tok.Generic:
      return genericSelection(p);
    default:
      return p.expected("an expression");
  }
}

function identifier(p: Parser): Expression {
  const meaning = p.ordinary.find(p.name);
  if (!meaning) return undeclared(p);
  if (meaning.kind === "typedef") return p.expected("an expression");
  const at = p.next();
  const { type } = meaning;
  if (meaning.kind === "variable") return { kind: "variable", type, first: at, last: at, at, variable: meaning };
  if (meaning.kind === "function") return { kind: "function", type, first: at, last: at, at, symbol: meaning };
  return { kind: "integer", type, first: at, last: at, at, value: meaning.value };
}

function undeclared(p: Parser): Expression {
  const { name, spelling, symbols } = p;
  const at = p.next();
  const span = spanAt(at);
  if (FUNCTION_NAMES.has(spelling)) return stringLiteral(p.types, [`"${p.function?.name ?? ""}"`], span);
  const isCalled = p.kind === Tok.LeftParen;
  const form = isCalled ? SPECIAL_FORMS.get(name) : undefined;
  if (form) {
    p.descend();
    p.next();
    const result = form(p, at);
    p.nesting--;
    return result;
  }
  let symbol = isCalled ? symbols.knownFunction(name, span) : symbols.calledFunction(name);
  // What a lost declaration said is not guessed: the name may be a macro, or a function that never returns.
  if (!symbol && isCalled && !p.faults.causeOfUnknown(spelling, at)) symbol = symbols.implicitFunction(name, span);
  if (!symbol) failUnknown(`'${spelling}' is not declared`, span, spelling);
  return { kind: "function", type: symbol.type, first: at, last: at, at, symbol };
}

/** postfix: ( "[" expression "]" | "(" arguments ")" | . name | -> name | ++ | -- )* */
function postfix(p: Parser, start: Expression, first: Loc): Expression {
  const { types } = p;
  let node = start;
  for (let length = 0; length <= MAX_NESTING; length++) {
    const { kind, loc: at } = p;
    if (kind === Tok.Arrow || kind === Tok.Dot) {
      p.next();
      const name = p.expect(Tok.Identifier);
      node = member(types, node, kind === Tok.Arrow, spell(p.names[name]!), { first, last: name, at: name });
    } else if (kind === Tok.LeftParen) {
      node = call(types, p.symbols, node, argumentList(p), p.span(first, node.at));
    } else if (kind === Tok.LeftBracket) {
      p.descend();
      p.next();
      const index = p.grammar.expression(p);
      p.expect(Tok.RightBracket);
      p.nesting--;
      node = subscript(types, node, index, p.span(first));
    } else if (kind === Tok.PlusPlus || kind === Tok.MinusMinus) {
      p.next();
      node = step(types, kind === Tok.PlusPlus ? "add" : "sub", false, node, p.span(first, at));
    } else return node;
  }
  return p.tooDeep();
}

function argumentList(p: Parser): Expression[] {
  const args: Expression[] = [];
  p.descend();
  p.next();
  if (p.kind !== Tok.RightParen) {
    do args.push(p.grammar.assignment(p));
    while (p.accept(Tok.Comma));
  }
  p.expect(Tok.RightParen);
  p.nesting--;
  return args;
}
