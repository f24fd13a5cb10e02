import type { ArithmeticOp, CompareOp } from "../../support/int";
import type { Expression } from "../ast";
import {
  arithmetic,
  assign,
  comma,
  compare,
  compoundAssign,
  conditional as choose,
  logical,
} from "../semantics/operators";
import type { Loc } from "../source-map";
import { Tok } from "../tokens";
import { operand } from "./operands";
import type { Parser } from "./parser";

type Infix = { readonly precedence: number } & (
  | { readonly kind: "arithmetic"; readonly operator: ArithmeticOp }
  | { readonly kind: "compare"; readonly operator: CompareOp }
  | { readonly kind: "logical"; readonly operator: "and" | "or" }
);

const INFIX = new Array<Infix | undefined>(Tok.AutoType + 1).fill(undefined);
const COMPOUND = new Array<ArithmeticOp | undefined>(Tok.AutoType + 1).fill(undefined);

for (const [token, assigning, operator, precedence] of [
  [Tok.Star, Tok.StarAssign, "mul", 10],
  [Tok.Slash, Tok.SlashAssign, "div", 10],
  [Tok.Percent, Tok.PercentAssign, "rem", 10],
  [Tok.Plus, Tok.PlusAssign, "add", 9],
  [Tok.Minus, Tok.MinusAssign, "sub", 9],
  [Tok.ShiftLeft, Tok.ShiftLeftAssign, "shl", 8],
  [Tok.ShiftRight, Tok.ShiftRightAssign, "shr", 8],
  [Tok.Amp, Tok.AmpAssign, "and", 5],
  [Tok.Caret, Tok.CaretAssign, "xor", 4],
  [Tok.Pipe, Tok.PipeAssign, "or", 3],
] as const) {
  INFIX[token] = { kind: "arithmetic", operator, precedence };
  COMPOUND[assigning] = operator;
}
for (const [token, operator, precedence] of [
  [Tok.Less, "lt", 7],
  [Tok.Greater, "gt", 7],
  [Tok.LessEqual, "le", 7],
  [Tok.GreaterEqual, "ge", 7],
  [Tok.EqualEqual, "eq", 6],
  [Tok.NotEqual, "ne", 6],
] as const) {
  INFIX[token] = { kind: "compare", operator, precedence };
}
INFIX[Tok.AmpAmp] = { kind: "logical", operator: "and", precedence: 2 };
INFIX[Tok.PipePipe] = { kind: "logical", operator: "or", precedence: 1 };

/** expression: assignment ( , assignment )* */
export function expression(p: Parser): Expression {
  const first = p.loc;
  let left = assignment(p);
  while (p.kind === Tok.Comma) {
    const at = p.next();
    left = comma(p.types, left, assignment(p), p.span(first, at));
  }
  return left;
}

/** assignment: conditional ( assignment-operator assignment )? */
export function assignment(p: Parser): Expression {
  const first = p.loc;
  const left = conditional(p);
  const operator = COMPOUND[p.kind];
  if (!operator && p.kind !== Tok.Assign) return left;
  p.descend();
  const at = p.next();
  const right = assignment(p);
  p.nesting--;
  const span = p.span(first, at);
  return operator ? compoundAssign(p.types, operator, left, right, span) : assign(p.types, left, right, span);
}

/** conditional: binary ( ? expression? : conditional )? */
export function conditional(p: Parser): Expression {
  const first = p.loc;
  const test = binary(p, 1);
  return p.kind === Tok.Question ? conditionalChain(p, test, first) : test;
}

/** A chain of `a ? b : c ? d : …` is no nesting to its writer, so it is read in a loop. */
function conditionalChain(p: Parser, start: Expression, startLoc: Loc): Expression {
  const arms: { test: Expression; then: Expression | undefined; first: Loc; at: Loc }[] = [];
  let [last, first] = [start, startLoc];
  p.descend();
  while (p.kind === Tok.Question) {
    const at = p.next();
    arms.push({ test: last, then: p.is(Tok.Colon) ? undefined : expression(p), first, at });
    p.expect(Tok.Colon);
    first = p.loc;
    last = binary(p, 1);
  }
  p.nesting--;
  return arms.reduceRight(
    (otherwise, arm) => choose(p.types, arm.test, arm.then, otherwise, p.span(arm.first, arm.at)),
    last,
  );
}

/** The operators that bind at least as tightly as `lowest`, by precedence climbing. */
function binary(p: Parser, lowest: number): Expression {
  const first = p.loc;
  let left = operand(p);
  for (let infix = INFIX[p.kind]; infix && infix.precedence >= lowest; infix = INFIX[p.kind]) {
    const at = p.next();
    const right = binary(p, infix.precedence + 1);
    const span = p.span(first, at);
    if (infix.kind === "arithmetic") left = arithmetic(p.types, infix.operator, left, right, span);
    else if (infix.kind === "compare") left = compare(p.types, infix.operator, left, right, span);
    else left = logical(p.types, infix.operator, left, right, span);
  }
  return left;
}
