/** Small questions about the syntax tree. The site of an expression is its node. */
import type { Expression } from "../frontend/ast";
import type { Site } from "./ir";

export function expressionAt(site: Site): Expression | undefined {
  return "type" in site ? (site as Expression) : undefined;
}

/** The expression without the conversions that the source does not spell. */
export function asWritten(expression: Expression): Expression {
  while (expression.kind === "cast" && !expression.explicit) expression = expression.operand;
  return expression;
}

/** The name of the function that a call names outright. */
export function calleeNameOf({ callee }: Expression & { kind: "call" }): string | undefined {
  const named = callee.kind === "decay" ? callee.operand : callee;
  return named.kind === "function" ? named.symbol.name : undefined;
}

/** How many of a call's first arguments are `va_list` objects, which are passed by their addresses. */
export function listArgumentCount(call: Expression & { kind: "call" }): number {
  switch (calleeNameOf(call)) {
    case "__builtin_va_start":
    case "__builtin_c23_va_start":
    case "__builtin_va_end":
      return 1;
    case "__builtin_va_copy":
      return 2;
    default:
      return 0;
  }
}
