/** Walks the syntax tree without recursion. */
import type { Bound, Initializer, Statement } from "../frontend/ast";

export type SyntaxNode = Statement | Initializer;

/** Visits each node that can be evaluated, after the one that holds it. Siblings come in no fixed order. */
export function walk(root: SyntaxNode, visit: (node: SyntaxNode) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    pushChildren(node, pending);
  }
}

export function pushChildren(node: SyntaxNode, into: SyntaxNode[]): void {
  switch (node.kind) {
    case "integer":
    case "float":
    case "string":
    case "variable":
    case "function":
    case "label-address":
    case "case":
    case "default":
    case "break":
    case "continue":
    case "label":
    case "goto":
      return;
    case "sizeof":
      return node.value === undefined ? pushAny(node.operand, into) : undefined;
    case "member":
      return void into.push(node.base);
    case "subscript":
      return void into.push(node.base, node.index);
    case "dereference":
    case "address":
    case "decay":
    case "plus":
    case "negate":
    case "complement":
    case "not":
    case "real":
    case "imaginary":
    case "cast":
    case "step":
      return void into.push(node.operand);
    case "arithmetic":
    case "compare":
    case "and":
    case "or":
    case "comma":
    case "assign":
    case "compound":
      return void into.push(node.left, node.right);
    case "conditional":
    case "if":
      into.push(node.condition);
      pushAny(node.then, into);
      return pushAny(node.otherwise, into);
    case "call":
      into.push(node.callee);
      return pushAll(node.args, into);
    case "va-arg":
      return void into.push(node.list);
    case "compound-literal":
      return void into.push(node.initializer);
    case "statements":
      pushAll(node.statements, into);
      return pushAny(node.value, into);
    case "bounded":
      pushBounds(node.bounds, into);
      return void into.push(node.operand);
    case "opaque":
      return pushAll(node.operands, into);
    case "list":
      for (const { value } of node.entries) into.push(value);
      return;
    case "block":
      return pushAll(node.statements, into);
    case "expression":
      return void into.push(node.expression);
    case "declaration":
      pushBounds(node.bounds, into);
      return node.variable?.linkage === "none" ? pushAny(node.variable.initializer, into) : undefined;
    case "while":
    case "do":
      return void into.push(node.condition, node.body);
    case "for":
      pushAll(node.start, into);
      pushAny(node.condition, into);
      pushAny(node.step, into);
      return void into.push(node.body);
    case "switch":
      return void into.push(node.value, node.body);
    case "computed-goto":
      return void into.push(node.address);
    case "return":
      return pushAny(node.value, into);
    case "asm":
      for (const { operand } of [...node.outputs, ...node.inputs]) into.push(operand);
      return;
  }
}

function pushAny(node: SyntaxNode | undefined, into: SyntaxNode[]): void {
  if (node) into.push(node);
}

function pushAll(nodes: readonly SyntaxNode[], into: SyntaxNode[]): void {
  for (const node of nodes) into.push(node);
}

export function pushBounds(bounds: readonly Bound[], into: SyntaxNode[]): void {
  for (const { length } of bounds) into.push(length);
}
