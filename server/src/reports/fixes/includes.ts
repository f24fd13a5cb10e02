import type { Node } from "web-tree-sitter";
import { insert, type Site, type Splice } from "./site";
import { field, isConditionalGroup, lineage } from "./tree";

/** The standard headers that define NULL (C17 7.19, 7.21.1, 7.22, 7.24.1, 7.27.1, 7.29.1, and POSIX). */
const DEFINE_NULL = ["stddef.h", "stdio.h", "stdlib.h", "string.h", "time.h", "wchar.h", "unistd.h"];

/** Includes `header`, unless the file does, or shows by using `name` that it has that from somewhere else. */
export function include(site: Site, header: string | undefined, name: string): Splice[] {
  if (header === undefined) return [];
  const { source, definition } = site;
  const preamble = preambleOf(site);
  const includes = preamble.filter((node) => node.type === "preproc_include");
  const pathOf = (node: Node) => field(node, "path")?.text ?? "";
  const providers = name === "NULL" ? DEFINE_NULL : [header];
  if (includes.some((node) => providers.includes(pathOf(node).slice(1, -1)))) return [];
  if (usesName(site, name, definition.endIndex)) return [];

  const directive = `#include <${header}>${source.eol}`;
  const last = includes.findLast((node) => pathOf(node).startsWith("<")) ?? includes.at(-1);
  if (last) return [insert(source.line(source.positionAt(last.endIndex - 1).line + 1).start, directive)];
  // Feature macros such as _GNU_SOURCE must come before any header, and a licence before everything.
  let first = preamble.find((node) => node.type !== "comment" && node.type !== "preproc_def") ?? definition;
  while (first.previousSibling?.type === "comment" && touches(first.previousSibling, first))
    first = first.previousSibling;
  return [insert(source.lineAround(first.startIndex).start, directive + source.eol)];
}

export function includeNull(site: Site, code: string): Splice[] {
  return /\bNULL\b/.test(code) ? include(site, "stddef.h", "NULL") : [];
}

/** What surely comes before the function: the top level of the file, and of the `#if` groups that hold it. */
function preambleOf({ definition }: Site): Node[] {
  return lineage(definition)
    .slice(1)
    .reverse()
    .flatMap((outer) => outer.namedChildren.slice(isConditionalGroup(outer) && outer.type !== "preproc_else" ? 1 : 0))
    .filter((node) => node.endIndex <= definition.startIndex);
}

function usesName({ source, root }: Site, name: string, before: number): boolean {
  for (let at = source.text.indexOf(name); at >= 0 && at < before; at = source.text.indexOf(name, at + 1)) {
    const node = root.descendantForIndex(at, at + name.length);
    if (node?.text === name && (node.type === "identifier" || node.type === "NULL")) return true;
  }
  return false;
}

function touches(comment: Node, next: Node): boolean {
  return comment.endPosition.row + 1 >= next.startPosition.row;
}
