/** Edits to statements that keep the code around them meaning what it did. */
import type { Node } from "web-tree-sitter";
import { hasSideEffects } from "./expressions";
import { type Code, Layout } from "./layout";
import { hasConditional, insert, replace, type Site, type Splice } from "./site";
import { extentOf, field, isConditionalGroup, isField, isStatement, parts } from "./tree";

/**
 * Puts `code` in place of a statement, adding braces if only one statement may stand there. `declares` says that the
 * code has a new declaration, which cannot follow a label before C23, and should not reach into other cases.
 */
export function replaceStatement(site: Site, statement: Node, code: Code, declares = false): Splice[] | undefined {
  const layout = new Layout(site);
  const isUnderLabel = followsLabel(statement) || statement.parent?.type === "case_statement";
  const fits = code.length === 1 || (standsInList(site, statement) && !(declares && isUnderLabel));
  if (!fits) {
    // Braces would end the scope of a declaration, and need to know where the statement ends.
    return statement.type === "declaration" || !isWhole(statement) ? undefined : brace(site, statement, code);
  }
  const text = layout.startsLine(statement) ? layout.lines(code, layout.indentOf(statement)) : layout.inline(code);
  const old = site.source.text.slice(statement.startIndex, statement.endIndex);
  if (text.endsWith(old)) return [insert(statement.startIndex, text.slice(0, -old.length))];
  return isWhole(statement) ? [replace(statement, text)] : undefined;
}

export function insertBefore(site: Site, statement: Node, code: Code): Splice[] | undefined {
  return replaceStatement(site, statement, [...code, textOf(site, statement)]);
}

export function insertAfter(site: Site, statement: Node, code: Code): Splice[] | undefined {
  const layout = new Layout(site);
  const end = layout.endOfLineAfter(statement);
  if (end === undefined || !layout.startsLine(statement) || !standsInList(site, statement)) {
    return replaceStatement(site, statement, [textOf(site, statement), ...code]);
  }
  const indent = layout.indentOf(statement);
  return [insert(end, layout.eol + indent + layout.lines(code, indent))];
}

/** Makes `code` the last statement before a block's closing brace. */
export function appendToBlock(site: Site, closingBrace: Node, code: Code): Splice[] {
  const layout = new Layout(site);
  if (!layout.startsLine(closingBrace)) {
    const space = /\s/.test(site.source.text.charAt(closingBrace.startIndex - 1)) ? "" : " ";
    return [insert(closingBrace.startIndex, `${space}${layout.inline(code)} `)];
  }
  const sibling = parts(closingBrace.parent ?? undefined).findLast(
    (part) => isStatement(part) && part.type !== "labeled_statement" && layout.startsLine(part),
  );
  const indent = sibling ? layout.indentOf(sibling) : layout.indentOf(closingBrace) + layout.unit;
  return [
    insert(site.source.lineAround(closingBrace.startIndex).start, indent + layout.lines(code, indent) + layout.eol),
  ];
}

export function removeStatement(site: Site, statement: Node): Splice[] | undefined {
  if (!isWhole(statement)) return undefined;
  const pointless = ifAround(site, statement);
  if (pointless) return removeStatement(site, pointless);
  const layout = new Layout(site);
  const parent = statement.parent;
  if (parent?.type === "else_clause") {
    const before = parent.previousSibling;
    // Without this `else`, one that follows would become this `if`'s.
    const isDangling = /^\s*else\b/.test(site.source.text.slice(parent.endIndex, parent.endIndex + 200));
    if (before && !isDangling) return [{ start: before.endIndex, end: parent.endIndex, text: "" }];
  }
  if (!standsInList(site, statement)) return [replace(statement, "{}")];
  if (followsLabel(statement) && !nextStatement(site, statement)?.type.endsWith("_statement"))
    return [replace(statement, ";")];

  const { source } = site;
  const trailing = /^[ \t]*/.exec(source.text.slice(statement.endIndex, source.lineAround(statement.endIndex).end))![0];
  const end = statement.endIndex + trailing.length;
  if (end !== source.lineAround(end).end) return [{ start: statement.startIndex, end, text: "" }];
  const { start } = source.lineAround(statement.startIndex);
  if (layout.startsLine(statement))
    return [{ start, end: source.line(source.positionAt(end).line + 1).start, text: "" }];
  return [{ start: start + source.text.slice(start, statement.startIndex).trimEnd().length, end, text: "" }];
}

/** The statement that follows in the same block. */
export function nextStatement(site: Site, statement: Node): Node | undefined {
  let node = statement;
  while (node.parent?.type === "labeled_statement") node = node.parent;
  if (!standsInList(site, node)) return undefined;
  let next = node.nextNamedSibling;
  while (next?.type === "comment") next = next.nextNamedSibling;
  return next ?? undefined;
}

/** The file's own text of a node. The tree was parsed from one with other line ends, if the file's are bare CRs. */
export function textOf({ source }: Site, node: Node): string {
  return source.text.slice(node.startIndex, node.endIndex);
}

/** An `if` that does nothing but run `statement`. */
function ifAround(site: Site, statement: Node): Node | undefined {
  const parent = statement.parent;
  const body = parent?.type === "compound_statement" && parent.namedChildCount === 1 ? parent : statement;
  const outer = body.parent;
  if (outer?.type !== "if_statement" || field(outer, "alternative") || !isField(outer, "consequence", body))
    return undefined;
  const condition = field(outer, "condition");
  return condition && !hasSideEffects(condition) && !hasConditional(site.source, extentOf(outer)) ? outer : undefined;
}

function followsLabel(statement: Node): boolean {
  return previousSibling(statement)?.type === ":";
}

function previousSibling(node: Node): Node | undefined {
  let previous = node.previousSibling;
  while (previous?.type === "comment") previous = previous.previousSibling;
  return previous ?? undefined;
}

/** Whether the statement is surely one of a list, and not the body of another, be that a loop macro's. */
function standsInList(site: Site, statement: Node): boolean {
  const parent = statement.parent;
  if (!parent) return false;
  if (parent.type === "labeled_statement") return standsInList(site, parent);
  if (parent.type !== "compound_statement" && parent.type !== "case_statement" && !isConditionalGroup(parent))
    return false;
  let previous = previousSibling(statement);
  while (previous && /^preproc_(def|function_def|call|include)$/.test(previous.type))
    previous = previousSibling(previous);
  if (isConditionalGroup(parent) && !(previous && (isStatement(previous) || isConditionalGroup(previous)))) {
    let group = parent;
    while (group.type.startsWith("preproc_el") && group.parent) group = group.parent;
    return standsInList(site, group);
  }
  if (!previous || !endsCleanly(previous)) return false;
  // After an `#if` that the tree leaves out, the statement may be the body of something in another branch.
  return !hasConditional(site.source, { start: previous.endIndex, end: statement.startIndex });
}

/** Whether the tree is sure to be right about where the statement ends. A macro's odd arguments do not matter. */
function isWhole(statement: Node): boolean {
  return (
    !statement.hasError ||
    (statement.lastChild?.type === ";" && endsCleanly(statement) && !/[;{}]./s.test(statement.text))
  );
}

function endsCleanly(node: Node): boolean {
  if (isConditionalGroup(node)) return !node.hasError;
  for (let last: Node | null = node; last?.hasError; last = last.lastChild) {
    if (last.isMissing || last.isError) return false;
  }
  return true;
}

/** Puts `code` in braces, in place of a statement that is the body of another or follows a label. */
function brace(site: Site, statement: Node, code: Code): Splice[] {
  const layout = new Layout(site);
  const { eol, unit } = layout;
  const head = previousSibling(statement);
  const endOfLine = layout.endOfLineAfter(statement);
  const ownLine = layout.startsLine(statement);
  if (!head || endOfLine === undefined || (!ownLine && !leadsLine(layout, statement.parent))) {
    return [replace(statement, `{ ${layout.inline(code)} }`)];
  }
  const owner = statement.parent ?? statement;
  const isBody = /^(if|for|while|do)_statement$|^else_clause$/.test(owner.type);
  if (ownLine && (!isBody || hasConditional(site.source, extentOf(owner)))) {
    return [replace(statement, layout.lines(["{", layout.deepen(code), "}"], layout.indentOf(statement)))];
  }
  const outer = layout.indentOf(owner);
  const inner = ownLine ? layout.indentOf(statement) : outer + unit;
  const body = layout.lines(ownLine ? code : layout.deepen(code), inner);
  const opening = layout.braceOnOwnLine ? `${eol}${outer}{` : " {";
  const close = closing(layout, statement, endOfLine, outer);
  if (!ownLine) return [{ start: head.endIndex, end: statement.endIndex, text: opening + eol + inner + body }, close];
  const open = layout.braceOnOwnLine ? (layout.endOfLineAfter(head) ?? head.endIndex) : head.endIndex;
  return [insert(open, opening), replace(statement, body), close];
}

/** Whether nothing but `else` or a closing brace comes before the statement on its line. */
function leadsLine(layout: Layout, statement: Node | null): boolean {
  if (!statement) return false;
  if (layout.startsLine(statement)) return true;
  if (statement.parent?.type === "else_clause") return leadsLine(layout, statement.parent);
  const brace = statement.type === "else_clause" ? statement.previousSibling?.lastChild : undefined;
  return brace?.type === "}" && layout.startsLine(brace);
}

function closing(layout: Layout, statement: Node, endOfLine: number, indent: string): Splice {
  let next = statement.nextSibling;
  while (next?.type === "comment" && next.endIndex <= endOfLine) next = next.nextSibling;
  const isContinued = next?.type === "else_clause" || next?.type === "while";
  if (next && isContinued && !layout.braceOnOwnLine) return insert(next.startIndex, "} ");
  return insert(endOfLine, `${layout.eol}${indent}}`);
}
