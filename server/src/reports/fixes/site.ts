import type { Node } from "web-tree-sitter";
import type { Extent, IndexedText } from "../../support/indexed-text";

/** Where a repair is to be made. */
export interface Site {
  readonly source: IndexedText;
  readonly root: Node;
  /** The definition of the function that holds `at`. */
  readonly definition: Node;
  readonly at: Extent;
  /** The smallest node that covers `at`. */
  readonly node: Node;
}

/** Replaces a stretch of the text. */
export interface Splice extends Extent {
  readonly text: string;
}

/** A fix, in offsets. */
export interface Draft {
  readonly title: string;
  readonly splices: readonly Splice[];
}

export function insert(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

export function replace(node: Node, text: string): Splice {
  return { start: node.startIndex, end: node.endIndex, text };
}

/** The text of `outer`, with `text` in place of its descendant `inner`. */
export function substitute({ source }: Site, outer: Node, inner: Node, text: string): string {
  return (
    source.text.slice(outer.startIndex, inner.startIndex) + text + source.text.slice(inner.endIndex, outer.endIndex)
  );
}

/** Whether an `#if`, `#else` or `#endif` starts in a stretch of the text. The tree does not have them all. */
export function hasConditional(source: IndexedText, extent: Extent): boolean {
  return /[\r\n][ \t]*#[ \t]*(if|el|endif)/.test(source.slice(extent));
}
