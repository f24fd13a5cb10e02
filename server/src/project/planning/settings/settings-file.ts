import { isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import type { Problem, Range } from "../../../../../shared/report";
import { messageOf } from "../../../support/usage-error";
import type { SettingPath } from "./layer";

export interface SettingsFile {
  readonly written: unknown;
  readonly problems: readonly Problem[];
  /** Where the setting stands, or else the nearest thing that holds it. */
  locate(path: SettingPath): Range;
}

/** For a step into a collection: the node to point at, and the one to go on in. */
function childOf(node: unknown, step: string | number): readonly [marked: unknown, inner: unknown] | undefined {
  const isStep = (item: unknown) => isScalar(item) && String(item.value) === step;
  if (isMap(node)) {
    const pair = node.items.findLast(({ key }) => isStep(key));
    return pair && [pair.key, pair.value];
  }
  const item = isSeq(node) ? (typeof step === "number" ? node.items[step] : node.items.find(isStep)) : undefined;
  return item === undefined ? undefined : [item, item];
}

/** Reads as much as it can: the settings beside a syntax error still apply. */
export function parseSettingsFile(file: string, text: string): SettingsFile {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r\n?/g, "\n"), { lineCounter, prettyErrors: false, logLevel: "error" });
  const positionAt = (offset: number) => {
    const { line, col } = lineCounter.linePos(offset);
    return { line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  const rangeOf = ([start = 0, end = 0]: readonly number[]) => ({
    file,
    start: positionAt(start),
    end: positionAt(end),
  });
  const problems: Problem[] = document.errors.map(({ message, pos }) => ({
    kind: "warning",
    message: `not valid YAML: ${message}`,
    range: rangeOf(pos),
  }));
  let written: unknown;
  try {
    written = document.toJS();
  } catch (error) {
    problems.push({ kind: "warning", message: `not valid YAML: ${messageOf(error)}`, range: rangeOf([]) });
  }
  return {
    written,
    problems,
    locate(path) {
      let marked: Node | undefined;
      let node: unknown = document.contents;
      for (const step of path) {
        const child = childOf(node, step);
        if (!child || !isNode(child[0])) break;
        [marked, node] = [child[0], child[1]];
      }
      return rangeOf(marked?.range ?? []);
    },
  };
}
