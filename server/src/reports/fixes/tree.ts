/** Ways to get about in tree-sitter's tree of C. */
import type { Node } from "web-tree-sitter";
import type { Extent } from "../../support/indexed-text";

/** The node and its ancestors, innermost first. */
export function lineage(node: Node): Node[] {
  // Asking a node for its parent walks down from the root, so one walk serves for all.
  const nodes: Node[] = [];
  let each: Node | null = node.tree.rootNode;
  for (; each && each.id !== node.id; each = each.childWithDescendant(node)) nodes.push(each);
  return [node, ...nodes.reverse()];
}

export function closest(node: Node, ...types: string[]): Node | undefined {
  return lineage(node).find((each) => types.includes(each.type));
}

/** The outermost one, since a loop macro such as `each(item) { … }` parses as a nested definition. */
export function enclosingFunction(node: Node): Node | undefined {
  return lineage(node).findLast((each) => each.type === "function_definition");
}

export function extentOf(node: Node): Extent {
  return { start: node.startIndex, end: node.endIndex };
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.startIndex <= inner.startIndex && inner.endIndex <= outer.endIndex;
}

export function field(node: Node | undefined, name: string): Node | undefined {
  return node?.childForFieldName(name) ?? undefined;
}

export function isField(parent: Node, name: string, child: Node): boolean {
  return field(parent, name)?.id === child.id;
}

/** The named children, without comments. */
export function parts(node: Node | undefined): Node[] {
  return node?.namedChildren.filter((child) => child.type !== "comment") ?? [];
}

export function isStatement({ type }: Node): boolean {
  return type === "declaration" || type.endsWith("_statement");
}

export function enclosingStatement(node: Node): Node | undefined {
  // The declaration in the head of a `for` is a part of that statement.
  return lineage(node).find(
    (each) => isStatement(each) && !(each.type === "declaration" && each.parent?.type === "for_statement"),
  );
}

/** An `#if`, or one of its other branches. */
export function isConditionalGroup({ type }: Node): boolean {
  return /^preproc_(if|el)/.test(type);
}

export function isLoop({ type }: Node): boolean {
  return type === "for_statement" || type === "while_statement" || type === "do_statement";
}

/** The identifier that a declarator declares. */
export function declaredName(declarator: Node | undefined): Node | undefined {
  let node = declarator;
  while (node?.type.endsWith("_declarator")) {
    node = field(node, "declarator") ?? parts(node).find((part) => /(identifier|_declarator)$/.test(part.type));
  }
  return node;
}
