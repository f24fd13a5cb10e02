/**
 * Control flow between statements, read off the syntax. A report proves one path, but an edit changes every path
 * through its place: this tells a repair what else may lead there.
 */
import type { Node } from "web-tree-sitter";
import { bare, calleeOf } from "./expressions";
import { field, isConditionalGroup, isField, isLoop, isStatement, lineage, parts } from "./tree";

const NEVER_RETURNS = /^(_?exit|_Exit|quick_exit|abort|(sig)?longjmp|errx?|__builtin_(trap|unreachable))$/;

/**
 * Whether control may get from just after `from` (a statement, or the function's start) to `to` (a statement, or a
 * closing brace) without running code for which `blocks` holds.
 */
export function mayReach(definition: Node, from: Node | "start", to: Node, blocks: (code: Node) => boolean): boolean {
  const seen = new Set<number>();
  const pending = from === "start" ? [field(definition, "body")] : after(from);
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node || seen.has(node.id)) continue;
    if (node.id === to.id) return true;
    seen.add(node.id);
    if (!ownCode(node).some(blocks)) pending.push(...successors(definition, node));
  }
  return false;
}

/** The statement with which a body ends. */
export function lastStatement(body: Node): Node | undefined {
  return body.type === "compound_statement" ? parts(body).at(-1) : body;
}

export function endsProgram(statement: Node): boolean {
  const [expression] = statement.type === "expression_statement" ? parts(statement) : [];
  return expression !== undefined && NEVER_RETURNS.test(calleeOf(bare(expression)) ?? "");
}

/** What a statement runs itself, apart from the statements in it. */
function ownCode(node: Node): Node[] {
  if (node.type === "expression_statement" || node.type === "declaration") return [node];
  return [field(node, "initializer"), field(node, "condition")].filter((part) => part !== undefined);
}

/** Whether the flow can be at this child of a block. */
function isStop(node: Node): boolean {
  return isStatement(node) || isConditionalGroup(node) || node.type === "}" || node.type === "function_definition";
}

function successors(definition: Node, node: Node): (Node | undefined)[] {
  const enclosing = (test: (outer: Node) => boolean) => lineage(node).find(test);
  switch (node.type) {
    case "return_statement":
      return [];
    case "goto_statement":
      return definition
        .descendantsOfType("labeled_statement")
        .filter((labeled) => field(labeled, "label")?.text === field(node, "label")?.text);
    case "break_statement":
      return after(enclosing((outer) => isLoop(outer) || outer.type === "switch_statement"));
    case "continue_statement":
      return nextRound(enclosing(isLoop));
    case "if_statement": {
      const alternative = field(node, "alternative");
      return [field(node, "consequence"), ...(alternative ? parts(alternative) : after(node))];
    }
    case "do_statement":
      return [field(node, "body")];
    case "for_statement":
    case "while_statement":
    case "function_definition": // A loop macro.
      return nextRound(node);
    case "switch_statement": {
      const cases = node
        .descendantsOfType("case_statement")
        .filter((label) => lineage(label).find((outer) => outer.type === "switch_statement")?.id === node.id);
      return cases.some((label) => !field(label, "value")) ? cases : [...cases, ...after(node)];
    }
    case "expression_statement":
      return endsProgram(node) ? [] : after(node);
    case "declaration":
      return after(node);
    case "}":
      return after(node.parent ?? undefined);
    default: {
      const alternative = field(node, "alternative");
      const first = node.children.find((child) => isStop(child) && child.id !== alternative?.id);
      const skipped = isConditionalGroup(node) && node.type !== "preproc_else" && !alternative;
      return [first, alternative, ...(!first || skipped ? after(node) : [])];
    }
  }
}

function nextRound(loop: Node | undefined): (Node | undefined)[] {
  if (!loop) return [];
  const condition = field(loop, "condition");
  const constant = condition ? bare(condition).text : loop.type === "for_statement" ? "1" : "";
  if (constant === "0") return after(loop);
  return constant === "1" || constant === "true" ? [field(loop, "body")] : [field(loop, "body"), ...after(loop)];
}

/** Where control goes when a statement has run to its end. */
function after(statement: Node | undefined): (Node | undefined)[] {
  const nodes = statement ? lineage(statement) : [];
  for (const [index, node] of nodes.entries()) {
    const parent = nodes[index + 1];
    // Only a loop macro is a definition with a block around it.
    if (!parent || (node.type === "function_definition" && !isStatement(parent))) break;
    if (isLoop(parent)) return nextRound(parent);
    let next = parent.type === "if_statement" ? null : node.nextSibling;
    while (next && !isStop(next)) next = next.nextSibling;
    if (next && !isField(parent, "alternative", next)) return [next];
  }
  return [];
}
