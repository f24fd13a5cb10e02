import type { ControlFlowGraph, EditorPosition } from "../../../shared/protocol";
import type { Document } from "./documents";
import type { Session } from "./session";

/** The graph of the function at a position, as it is typed now. */
export async function controlFlowGraph(
  { scheduler, workspace }: Session,
  document: Document,
  position: EditorPosition,
): Promise<ControlFlowGraph | null> {
  const { text } = document;
  scheduler.layOverlays();
  const graph = await workspace.graphAt(document.file, text.source.positionAt(text.offsetAt(position)));
  if (!graph) return null;
  // A block that only jumps on tells a reader nothing, so its arrows go straight to where it leads.
  const onward = new Map(
    graph.blocks
      .slice(1)
      .flatMap(({ index, lines, edges: [edge, other] }) =>
        lines.length === 0 && edge && !other ? [[index, edge.to] as const] : [],
      ),
  );
  const destination = (block: number): number => {
    const passed = new Set([block]);
    for (const each of passed) if (onward.has(each)) passed.add(onward.get(each)!);
    return [...passed].find((each) => !onward.has(each)) ?? block;
  };
  const blocks = graph.blocks
    .filter(({ index }) => destination(index) === index)
    .map(({ index, lines, edges }) => {
      const numbers = lines
        .map(({ line }) => line)
        .filter((line) => line > 0)
        .sort((left, right) => left - right);
      const [first, last] = [numbers[0], numbers.at(-1)];
      return {
        id: index,
        lines: lines.map((line) => line.text),
        range:
          first && last
            ? text.rangeOf({ start: text.source.line(first).start, end: text.source.line(last).end })
            : undefined,
        successors: edges.map(({ to, label }) => ({ id: destination(to), label: label || undefined })),
      };
    });
  return { functionName: graph.name, entry: blocks[0]?.id ?? 0, blocks };
}
