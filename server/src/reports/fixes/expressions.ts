/** What can be told of an expression from its syntax alone. */
import type { Node } from "web-tree-sitter";
import { field, parts } from "./tree";

/** Library functions that may be called once more, or not at all, without harm. */
const PURE_FUNCTIONS = /^(strn?len|wcslen|strn?cmp|memcmp|l{0,2}abs|offsetof|(un)?likely|__builtin_expect)$/;

/** Whether two pieces of code differ in spacing at most. */
export function sameCode(left: string | undefined, right: string): boolean {
  return left?.replace(/\s+/g, "") === right.replace(/\s+/g, "");
}

/** The expression inside any parentheses and casts. */
export function bare(expression: Node): Node {
  let node = expression;
  for (;;) {
    const inner =
      node.type === "parenthesized_expression"
        ? parts(node)[0]
        : node.type === "cast_expression" && field(node, "value");
    if (!inner) return node;
    node = inner;
  }
}

/** The outermost of the parentheses and casts around an expression, or else itself. */
export function wrapped(expression: Node): Node {
  let node = expression;
  while (node.parent?.type === "parenthesized_expression" || node.parent?.type === "cast_expression")
    node = node.parent;
  return node;
}

export function operatorOf(node: Node): string | undefined {
  return field(node, "operator")?.type;
}

export function calleeOf(node: Node): string | undefined {
  return node.type === "call_expression" ? field(node, "function")?.text : undefined;
}

export function argumentsOf(call: Node): Node[] {
  return parts(field(call, "arguments"));
}

/** What an assignment, an increment or a decrement writes to. */
export function targetOf(node: Node): Node | undefined {
  if (node.type === "assignment_expression") return field(node, "left");
  return node.type === "update_expression" ? field(node, "argument") : undefined;
}

/** The assignments, increments and decrements in `node`. */
export function storesIn(node: Node): Node[] {
  return node.descendantsOfType(["assignment_expression", "update_expression"]);
}

export function hasSideEffects(node: Node): boolean {
  return (
    storesIn(node).length > 0 ||
    node.descendantsOfType(["compound_statement", "gnu_asm_expression", "ERROR"]).length > 0 ||
    node.descendantsOfType("call_expression").some((call) => !PURE_FUNCTIONS.test(calleeOf(call) ?? ""))
  );
}

/** As `hasSideEffects`, for code that is only text. */
export function textHasSideEffects(code: string): boolean {
  const callees = [...code.matchAll(/(\w+)\s*\(/g)].map((match) => match[1]!);
  return (
    /\+\+|--|(<<|>>|[^=!<>])=(?!=)/.test(code) ||
    callees.some((name) => name !== "sizeof" && !PURE_FUNCTIONS.test(name))
  );
}

/** The variables that a piece of code names, without the names of members. */
export function namesIn(code: string): string[] {
  return code.match(/(?<!->\s*|[.\p{ID_Continue}$])[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [];
}

export function mentions(node: Node, name: string): boolean {
  return node.descendantsOfType("identifier").some((identifier) => identifier.text === name);
}

/** Code that can stand as the operand of a binary operator. */
export function asOperand(code: string): string {
  const flat = code.replace(/\[[^[\]]*\]|\([^()]*\)/g, "");
  return /^[*&!]*([\p{ID_Continue}$.]|->)*$/u.test(flat) ? code : `(${code})`;
}

export function isNull(node: Node): boolean {
  return /^(NULL|nullptr|0)$/.test(bare(node).text);
}

/** The `p` of `!p`, `p == NULL` or `NULL == p`. */
export function testedForNull(condition: Node): Node | undefined {
  const test = bare(condition);
  if (operatorOf(test) === "!") return field(test, "argument");
  if (operatorOf(test) !== "==") return undefined;
  const [left, right] = parts(test);
  if (!left || !right) return undefined;
  return isNull(right) ? left : isNull(left) ? right : undefined;
}
