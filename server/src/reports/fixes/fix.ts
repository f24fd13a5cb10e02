/** Turns a checker's repair into edits of the text. Where the syntax leaves any doubt, there is no fix. */
import type { Node } from "web-tree-sitter";
import type { Fix, Repair } from "../../../../shared/report";
import type { IndexedText } from "../../support/indexed-text";
import { dropStore } from "./drop-store";
import { guard } from "./guard";
import { initialize } from "./initialize";
import { reallocThroughTemporary } from "./realloc";
import { release } from "./release";
import { removeCall } from "./remove-call";
import { type Draft, hasConditional, type Site, type Splice } from "./site";
import { closest, enclosingFunction } from "./tree";

/** Following the flow of a function takes time that grows faster than its size. Real ones stay far below this. */
const MAX_FUNCTION_NODES = 50_000;

/** `root` is the tree of `source`, which is the text of the file that `repair.at` lies in. */
export function makeFix(repair: Repair, source: IndexedText, root: Node): Fix | undefined {
  const at = source.extentOf(repair.at);
  const node = root.descendantForIndex(at.start, at.end);
  const definition = node && enclosingFunction(node);
  if (!node || !definition || definition.descendantCount > MAX_FUNCTION_NODES) return undefined;
  if (closest(node, "preproc_def", "preproc_function_def", "comment")) return undefined;
  // The tree leaves out some branches of `#if`.
  if (
    source.slice(at).trim() !== "" &&
    node.text.slice(at.start - node.startIndex, at.end - node.startIndex).trim() === ""
  )
    return undefined;
  const draft = draftFix({ source, root, definition, at, node }, repair);
  if (!draft || draft.splices.some((splice) => hasConditional(source, splice))) return undefined;
  const edits = joinAdjacent(draft.splices).map(({ start, end, text }) => ({
    range: { file: repair.at.file, start: source.positionAt(start), end: source.positionAt(end) },
    text,
  }));
  return { title: draft.title, edits };
}

function draftFix(site: Site, repair: Repair): Draft | undefined {
  switch (repair.kind) {
    case "release":
      return release(site, repair);
    case "remove-call":
      return removeCall(site, repair);
    case "initialize":
      return initialize(site, repair);
    case "guard":
      return guard(site, repair);
    case "realloc-temporary":
      return reallocThroughTemporary(site, repair);
    case "drop-store":
      return dropStore(site, repair);
    case "replace":
      return { title: repair.title, splices: [{ ...site.at, text: repair.text }] };
  }
}

/** Editors disagree on the order of edits that touch, so those become one. */
function joinAdjacent(splices: readonly Splice[]): Splice[] {
  const joined: Splice[] = [];
  for (const splice of splices.toSorted((left, right) => left.start - right.start)) {
    const last = joined.at(-1);
    if (last?.end !== splice.start) joined.push(splice);
    else joined[joined.length - 1] = { start: last.start, end: splice.end, text: last.text + splice.text };
  }
  return joined;
}
