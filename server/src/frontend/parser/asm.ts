import type { Expression, Statement } from "../ast";
import { decay } from "../semantics/conversions";
import { isLvalue } from "../semantics/operators";
import { fail } from "../semantics/source-error";
import { Tok } from "../tokens";
import { stringText, strings } from "./attributes";
import { labelName } from "./labels";
import type { Parser } from "./parser";

/** asm qualifiers "(" string ( : outputs ( : inputs ( : clobbers ( : labels )? )? )? )? ")" ; */
export function asmStatement(p: Parser): Statement {
  const first = p.next();
  while (p.accept(Tok.Volatile) || p.accept(Tok.Inline) || p.accept(Tok.Goto) || p.accept(Tok.Const));
  p.expect(Tok.LeftParen);
  strings(p);
  const outputs = section(p, () => asmOperand(p, true));
  const inputs = section(p, () => asmOperand(p, false));
  const clobbers = section(p, () => stringText(p));
  const labels = section(p, () => labelName(p).label);
  p.expect(Tok.RightParen);
  return { kind: "asm", first, last: p.expect(Tok.Semicolon), at: first, outputs, inputs, clobbers, labels };
}

function section<T>(p: Parser, item: () => T): T[] {
  const items: T[] = [];
  if (!p.accept(Tok.Colon) || p.is(Tok.Colon) || p.is(Tok.RightParen)) return items;
  do items.push(item());
  while (p.accept(Tok.Comma));
  return items;
}

/** ( "[" name "]" )? string "(" expression ")" */
function asmOperand(p: Parser, isOutput: boolean): { constraint: string; operand: Expression } {
  if (p.is(Tok.LeftBracket)) p.skipBrackets();
  const constraint = stringText(p);
  p.expect(Tok.LeftParen);
  let operand = p.grammar.expression(p);
  p.expect(Tok.RightParen);
  if (!isOutput) return { constraint, operand: decay(p.types, operand) };
  // gcc sees through a cast that changes no bits.
  while (operand.kind === "cast") operand = operand.operand;
  return isLvalue(operand) ? { constraint, operand } : fail("An output of 'asm' must be assignable", operand);
}
