import { setImmediate as yieldToEvents } from "node:timers/promises";
import type { Node, Parser, Point, Tree } from "web-tree-sitter";
import { declaredName, enclosingFunction, field } from "../../reports/fixes/tree";
import type { Extent, IndexedText } from "../../support/indexed-text";
import { type Difference, differenceOf } from "../../support/text-difference";
import { Grammar } from "./grammar";
import { parseable } from "./parseable";

/** How long a parse may keep the thread before waiting messages get their turn. */
const SLICE_MS = 2;
/** The tree is parsed again this long after an edit, so that a save right behind it does not wait. */
const REPARSE_DELAY_MS = 30;

/** A tree with the text that it was parsed from. */
export interface Syntax {
  readonly root: Node;
  readonly source: IndexedText;
  readonly grammar: Grammar;
}

/** The syntax tree of a text that is being edited. */
export class LiveTree {
  private grammar: Grammar | undefined;
  private parser: Parser | undefined;
  /** Has had every edit applied, but may not have been parsed again since. */
  private tree: Tree | undefined;
  /** What the tree takes the text to be. */
  private text: string;
  private isCurrent = false;
  private isDisposed = false;
  private parsing: Promise<void> | undefined;
  private readonly timer: NodeJS.Timeout;

  constructor(private source: IndexedText) {
    this.text = source.text;
    // A failure shows itself to whoever next reads the tree.
    this.timer = setTimeout(() => void this.read(() => undefined).catch(() => undefined), REPARSE_DELAY_MS).unref();
  }

  update(source: IndexedText): void {
    const { start, oldEnd, newEnd } = differenceOf(this.source.text, source.text);
    this.editTree({ start, oldEnd, newEnd }, source);
    this.text = this.text.slice(0, start) + source.text.slice(start, newEnd) + this.text.slice(oldEnd);
    this.source = source;
    this.parser?.reset();
    this.isCurrent = false;
    this.timer.refresh();
  }

  /** Calls `use` once the tree is that of the present text. Nodes are valid only during the call. */
  async read<T>(use: (syntax: Syntax) => T): Promise<T | undefined> {
    while (!this.isCurrent && !this.isDisposed)
      await (this.parsing ??= this.parse().finally(() => (this.parsing = undefined)));
    const { tree, source, grammar } = this;
    return tree && grammar && use({ root: tree.rootNode, source, grammar });
  }

  /** The names of the functions that hold these stretches of the present text. It does not wait for a parse. */
  functionsAt(extents: readonly Extent[]): string[] {
    const root = this.tree?.rootNode;
    const names = extents
      .flatMap(({ start, end }) => [start, end])
      .flatMap((offset) => {
        const node = root?.descendantForIndex(offset);
        const name = node ? declaredName(field(enclosingFunction(node), "declarator")) : undefined;
        return name ? [this.text.slice(name.startIndex, name.endIndex)] : [];
      });
    return [...new Set(names)];
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.tree?.delete();
    this.parser?.delete();
    this.tree = this.parser = undefined;
    this.isDisposed = true;
  }

  private editTree({ start, oldEnd, newEnd }: Difference, after: IndexedText): void {
    if (!this.tree || !this.grammar) return;
    const edit = new this.grammar.library.Edit({
      startIndex: start,
      oldEndIndex: oldEnd,
      newEndIndex: newEnd,
      startPosition: pointAt(after, start),
      oldEndPosition: pointAt(this.source, oldEnd),
      newEndPosition: pointAt(after, newEnd),
    });
    this.tree.edit(edit);
  }

  private async parse(): Promise<void> {
    this.grammar ??= await Grammar.load();
    let prepared: IndexedText | undefined;
    while (!this.isDisposed) {
      if (prepared !== this.source) {
        prepared = this.source;
        const text = parseable(prepared.text);
        if (text !== this.text) this.editTree(differenceOf(this.text, text), prepared);
        this.text = text;
      }
      this.parser ??= this.grammar.newParser();
      const deadline = performance.now() + SLICE_MS;
      // A parse that was stopped goes on where it was, unless an edit has reset the parser.
      const tree = this.parser.parse(this.text, this.tree, { progressCallback: () => performance.now() > deadline });
      if (tree) {
        this.tree?.delete();
        this.tree = tree;
        this.isCurrent = true;
        return;
      }
      await yieldToEvents();
    }
  }
}

function pointAt(source: IndexedText, offset: number): Point {
  const { line, column } = source.positionAt(offset);
  return { row: line - 1, column: column - 1 };
}
