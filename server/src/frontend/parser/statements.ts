import { wrap } from "../../support/int";
import type { Name } from "../../support/names";
import type { Compound, Expression, Statement } from "../ast";
import { condition, convert, convertAsAssigned, decay, promote } from "../semantics/conversions";
import { fail, spanAt } from "../semantics/source-error";
import { unqualified, VOID } from "../semantics/target-types";
import type { Loc } from "../source-map";
import { Tok } from "../tokens";
import type { IntType } from "../types";
import { asmStatement } from "./asm";
import { attributes, constantExpression } from "./attributes";
import { localDeclaration } from "./declarations";
import { expression } from "./expressions";
import { enclosingFunction, labelName, newLabel } from "./labels";
import { type LabelState, NONE, type Parser } from "./parser";
import { staticAssertion } from "./tags";

/** "{" ( __label__ name,* ; )* block-item* "}", in the scope that the caller has opened. */
export function blockInScope(p: Parser): Compound {
  const context = enclosingFunction(p);
  const first = p.expect(Tok.LeftBrace);
  let hidden: [Name, LabelState | undefined][] | undefined;
  while (p.accept(Tok.Label)) {
    do {
      (hidden ??= []).unshift([p.name, context.labels.get(p.name)]);
      newLabel(context, p.name, p.expect(Tok.Identifier));
    } while (p.accept(Tok.Comma));
    p.expect(Tok.Semicolon);
  }
  const statements: Statement[] = [];
  while (p.kind !== Tok.RightBrace) {
    if (p.kind === Tok.End) p.expected("'}'");
    blockItem(p, statements);
  }
  for (const [name, state] of hidden ?? NONE) {
    if (state) context.labels.set(name, state);
    else context.labels.delete(name);
  }
  return { kind: "block", first, last: p.next(), at: first, statements };
}

function block(p: Parser): Compound {
  const depth = p.enterScope();
  const result = blockInScope(p);
  p.leaveScopes(depth);
  return result;
}

/** "(" block ")" */
export function statementExpression(p: Parser): Expression {
  const first = p.next();
  const { statements } = block(p);
  const last = p.expect(Tok.RightParen);
  const final = statements.at(-1);
  const value = final?.kind === "expression" ? decay(p.types, final.expression) : undefined;
  const type = value ? unqualified(value.type) : VOID;
  return {
    kind: "statements",
    type,
    first,
    last,
    at: first,
    statements: value ? statements.slice(0, -1) : statements,
    value,
  };
}

/** block-item: attributes label* ( declaration | statement ). An empty statement adds nothing. */
function blockItem(p: Parser, out: Statement[]): void {
  const first = p.loc;
  let leading = attributes(p, NONE);
  while (p.kind === Tok.Case || p.kind === Tok.Default || (p.kind === Tok.Identifier && p.peek() === Tok.Colon)) {
    out.push(p.kind === Tok.Identifier ? label(p) : caseLabel(p));
    leading = attributes(p, NONE);
    if (p.is(Tok.RightBrace)) return;
  }
  let start = p.loc;
  while (p.kinds[start] === Tok.Extension) start++;
  if (p.kinds[start] === Tok.StaticAssert) {
    p.moveTo(start);
    staticAssertion(p);
  } else if (p.startsSpecifiers(start)) localDeclaration(p, leading, out);
  else if (!p.accept(Tok.Semicolon)) out.push(statement(p));
  p.closeSuppressions(first);
}

function label(p: Parser): Statement {
  const first = p.loc;
  const state = labelName(p);
  if (state.isDefined) fail(`The label '${state.label.name}' is defined twice`, spanAt(first));
  state.isDefined = true;
  return { kind: "label", first, last: p.next(), at: first, label: state.label };
}

/** case constant ( ... constant )? : | default : */
function caseLabel(p: Parser): Statement {
  const isDefault = p.kind === Tok.Default;
  const first = p.next();
  const owner = enclosingFunction(p).switch ?? fail("This label is outside any 'switch'", spanAt(first));
  if (isDefault) {
    if (owner.hasDefault) fail("This 'switch' has two 'default' labels", spanAt(first));
    owner.hasDefault = true;
    return { kind: "default", first, last: p.expect(Tok.Colon), at: first };
  }
  const low = wrap(constantExpression(p), owner.type.int);
  const high = p.accept(Tok.Ellipsis) ? wrap(constantExpression(p), owner.type.int) : low;
  const value = p.span(first + 1);
  if (owner.values.has(low)) fail(`This 'switch' has two cases for ${low}`, value);
  if (low <= high) owner.values.add(low);
  return { kind: "case", first, last: p.expect(Tok.Colon), at: first, low, high, value };
}

/** The body of a branch or loop. It is put in a block if labels come before it, or if it is empty. */
function substatement(p: Parser): Statement {
  p.descend();
  const first = p.loc;
  const statements: Statement[] = [];
  const depth = p.enterScope();
  if (p.kind === Tok.LeftBrace) statements.push(blockInScope(p));
  else blockItem(p, statements);
  p.leaveScopes(depth);
  p.nesting--;
  const isSingle = statements.length === 1 && statements[0]!.kind !== "declaration";
  return isSingle ? statements[0]! : { kind: "block", first, last: p.loc - 1, at: first, statements };
}

function statement(p: Parser): Statement {
  const { kind, loc: first } = p;
  switch (kind) {
    case Tok.LeftBrace:
      return substatement(p);
    case Tok.If:
      return ifChain(p);
    case Tok.Switch:
      return switchStatement(p);
    case Tok.While: {
      p.next();
      const test = parenthesizedCondition(p);
      const body = loopBody(p);
      return { kind: "while", first, last: p.loc - 1, at: first, condition: test, body };
    }
    case Tok.Do: {
      p.next();
      const body = loopBody(p);
      if (!p.accept(Tok.While)) p.expected("'while'");
      const test = parenthesizedCondition(p);
      return { kind: "do", first, last: p.expect(Tok.Semicolon), at: first, condition: test, body };
    }
    case Tok.For:
      return forStatement(p);
    case Tok.Break:
    case Tok.Continue: {
      const context = enclosingFunction(p);
      if (context.loops === 0 && (kind === Tok.Continue || !context.switch))
        fail(`This '${p.spelling}' is outside any loop`, spanAt(first));
      p.next();
      return { kind: kind === Tok.Break ? "break" : "continue", first, last: p.expect(Tok.Semicolon), at: first };
    }
    case Tok.Goto:
      return gotoStatement(p);
    case Tok.Return:
      return returnStatement(p);
    case Tok.Asm:
      return asmStatement(p);
    default: {
      const value = expression(p);
      return { kind: "expression", first, last: p.expect(Tok.Semicolon), at: value.at, expression: value };
    }
  }
}

function parenthesizedCondition(p: Parser): Expression {
  p.expect(Tok.LeftParen);
  const test = condition(p.types, expression(p));
  p.expect(Tok.RightParen);
  return test;
}

/** if "(" expression ")" statement ( else statement )?. A chain of `else if` is read in a loop. */
function ifChain(p: Parser): Statement {
  const arms: { first: Loc; test: Expression; then: Statement }[] = [];
  let otherwise: Statement | undefined;
  for (;;) {
    arms.push({ first: p.next(), test: parenthesizedCondition(p), then: substatement(p) });
    if (!p.accept(Tok.Else)) break;
    if (p.kind === Tok.If) continue;
    otherwise = substatement(p);
    break;
  }
  for (let arm = arms.pop(); arm; arm = arms.pop()) {
    otherwise = {
      kind: "if",
      first: arm.first,
      last: p.loc - 1,
      at: arm.first,
      condition: arm.test,
      then: arm.then,
      otherwise,
    };
  }
  return otherwise!;
}

function switchStatement(p: Parser): Statement {
  const context = enclosingFunction(p);
  const first = p.next();
  p.expect(Tok.LeftParen);
  const value = promote(p.types, expression(p));
  p.expect(Tok.RightParen);
  if (!hasIntegerType(value)) fail("A 'switch' needs an integer", value);
  const outer = context.switch;
  context.switch = { type: value.type, hasDefault: false, values: new Set() };
  const body = substatement(p);
  context.switch = outer;
  return { kind: "switch", first, last: p.loc - 1, at: first, value, body };
}

function hasIntegerType(value: Expression): value is Expression & { type: IntType } {
  return value.type.kind === "int";
}

function loopBody(p: Parser): Statement {
  const context = enclosingFunction(p);
  context.loops++;
  const body = substatement(p);
  context.loops--;
  return body;
}

/** for "(" ( declaration | expression? ; ) expression? ; expression? ")" statement */
function forStatement(p: Parser): Statement {
  const first = p.next();
  const depth = p.enterScope();
  p.expect(Tok.LeftParen);
  const start: Statement[] = [];
  if (p.kind >= Tok.Break && p.kind <= Tok.While) p.expected("an expression");
  blockItem(p, start);
  const test = p.is(Tok.Semicolon) ? undefined : condition(p.types, expression(p));
  p.expect(Tok.Semicolon);
  const step = p.is(Tok.RightParen) ? undefined : expression(p);
  p.expect(Tok.RightParen);
  const body = loopBody(p);
  p.leaveScopes(depth);
  return { kind: "for", first, last: p.loc - 1, at: first, start, condition: test, step, body };
}

function gotoStatement(p: Parser): Statement {
  const first = p.next();
  if (p.accept(Tok.Star)) {
    const address = convertAsAssigned(p.types, expression(p), p.types.voidPointer);
    return { kind: "computed-goto", first, last: p.expect(Tok.Semicolon), at: first, address };
  }
  const target = labelName(p).label;
  return { kind: "goto", first, last: p.expect(Tok.Semicolon), at: first, label: target };
}

function returnStatement(p: Parser): Statement {
  const { returns } = enclosingFunction(p);
  const first = p.next();
  let value = p.is(Tok.Semicolon) ? undefined : expression(p);
  value &&= returns.kind === "void" ? convert(decay(p.types, value), VOID) : convertAsAssigned(p.types, value, returns);
  return { kind: "return", first, last: p.expect(Tok.Semicolon), at: first, value };
}
