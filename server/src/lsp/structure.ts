/** What the syntax tree says of the text as typed: symbols, folding ranges and selection ranges. */
import { setImmediate as yieldToEvents } from "node:timers/promises";
import {
  type DocumentSymbol,
  type FoldingRange,
  type SelectionRange,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import type { QueryMatch } from "web-tree-sitter";
import type { EditorPosition } from "../../../shared/protocol";
import type { QueryName } from "../project/syntax/grammar";
import { declaredName, extentOf, field, lineage } from "../reports/fixes/tree";

import type { Document } from "./documents";
import { isBefore } from "./positions";

/** A query runs over this many lines at a time, so that a huge file does not hold up other requests. */
const LINES_AT_A_TIME = 500;

const KINDS: Readonly<Record<string, SymbolKind>> = {
  function: SymbolKind.Function,
  variable: SymbolKind.Variable,
  type: SymbolKind.TypeParameter,
  field: SymbolKind.Field,
  struct: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  enumerator: SymbolKind.EnumMember,
  macro: SymbolKind.Constant,
};

export async function documentSymbols(document: Document): Promise<DocumentSymbol[]> {
  const { text } = document;
  const found = await queryAll(document, "symbols", ({ captures }) => {
    const whole = captures.find(({ name }) => name !== "declarator");
    const name = declaredName(captures.find(({ name }) => name === "declarator")?.node);
    const kind = whole && KINDS[whole.name];
    if (!whole || !kind || !name?.text.trim()) return undefined;
    const isPrototype = whole.name === "variable" && name.parent?.type === "function_declarator";
    const end = whole.node.startIndex + whole.node.text.trimEnd().length;
    return {
      name: name.text,
      kind: isPrototype ? SymbolKind.Function : kind,
      range: text.rangeOf({ start: whole.node.startIndex, end: Math.max(end, name.endIndex) }),
      selectionRange: text.rangeOf(extentOf(name)),
      children: [] as DocumentSymbol[],
    };
  });
  const top: DocumentSymbol[] = [];
  const open: DocumentSymbol[] = [];
  found.sort(
    (left, right) =>
      left.range.start.line - right.range.start.line || left.range.start.character - right.range.start.character,
  );
  for (const symbol of found) {
    // The names of one declaration share its range, and are not inside each other.
    const holds = ({ range }: DocumentSymbol) =>
      isBefore(range.start, symbol.range.start) && !isBefore(range.end, symbol.range.end);
    while (open.length > 0 && !holds(open.at(-1)!)) open.pop();
    const outer = open.at(-1);
    if (outer?.kind === SymbolKind.Function) continue;
    (outer?.children ?? top).push(symbol);
    open.push(symbol);
  }
  return top;
}

export function flatSymbols(
  uri: string,
  symbols: readonly DocumentSymbol[],
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatSymbols(uri, children, name),
  ]);
}

export async function foldingRanges(document: Document): Promise<FoldingRange[]> {
  const { source } = document.text;
  const lineOf = (offset: number) => source.positionAt(offset).line - 1;
  const found = await queryAll(document, "folds", ({ captures: [capture] }): FoldingRange | undefined => {
    if (!capture) return undefined;
    const { name, node } = capture;
    const [startLine, lastLine] = [lineOf(node.startIndex), lineOf(node.endIndex - 1)];
    if (name === "block") return { startLine, endLine: lastLine - 1 };
    if (name === "whole") return { startLine, endLine: lastLine };
    if (name === "region") {
      const next = field(node, "alternative") ?? (node.lastChild?.type === "#endif" ? node.lastChild : undefined);
      return { startLine, endLine: next ? lineOf(next.startIndex) - 1 : lastLine, kind: name };
    }
    const followsCode = source.text.slice(source.lineAround(node.startIndex).start, node.startIndex).trim() !== "";
    return followsCode && startLine === lastLine ? undefined : { startLine, endLine: lastLine, kind: name };
  });
  const folds: FoldingRange[] = [];
  for (const fold of found) {
    const last = folds.at(-1);
    const continues =
      (fold.kind === "comment" || fold.kind === "imports") &&
      last?.kind === fold.kind &&
      last.endLine + 1 === fold.startLine;
    if (last && continues) last.endLine = fold.endLine;
    else folds.push(fold);
  }
  return folds.filter(({ startLine, endLine }) => startLine < endLine);
}

/** A reply nests one level for each range, and a long else-if chain would be too deep to send. */
const MAX_SELECTION_DEPTH = 200;

export async function selectionRanges(
  document: Document,
  positions: readonly EditorPosition[],
): Promise<SelectionRange[]> {
  const ranges = await document.tree.read(({ root }) =>
    positions.map((position) => {
      const offset = document.text.offsetAt(position);
      const nodes = lineage(root.descendantForIndex(offset) ?? root).filter(
        (node) => node.startIndex <= offset && offset <= node.endIndex,
      );
      const widening = nodes.filter(
        (node, index) =>
          node.startIndex !== nodes[index - 1]?.startIndex || node.endIndex !== nodes[index - 1]?.endIndex,
      );
      const innermost = widening
        .slice(0, MAX_SELECTION_DEPTH)
        .reduceRight<SelectionRange | undefined>(
          (parent, node) => ({ range: document.text.rangeOf(extentOf(node)), parent }),
          undefined,
        );
      return innermost ?? { range: { start: position, end: position } };
    }),
  );
  return ranges ?? [];
}

/** Describes each match of a query. If the text changes meanwhile there is nothing, and the client asks again. */
async function queryAll<T>(
  document: Document,
  name: QueryName,
  describe: (match: QueryMatch) => T | undefined,
): Promise<T[]> {
  const { source } = document.text;
  const found: T[] = [];
  for (let row = 0; row < source.lineCount; row += LINES_AT_A_TIME) {
    const [startPosition, endPosition] = [
      { row, column: 0 },
      { row: row + LINES_AT_A_TIME, column: 0 },
    ];
    const isCurrent = await document.tree.read((syntax) => {
      if (syntax.source !== source) return false;
      for (const match of syntax.grammar.query(name).matches(syntax.root, { startPosition, endPosition })) {
        // A match that spans several stretches of lines belongs to that of its last capture.
        const line = match.captures.at(-1)?.node.startPosition.row ?? -1;
        const described = line >= row && line < endPosition.row ? describe(match) : undefined;
        if (described !== undefined) found.push(described);
      }
      return true;
    });
    if (!isCurrent) return [];
    await yieldToEvents();
  }
  return found;
}
