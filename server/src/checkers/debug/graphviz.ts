import { printable } from "../../support/printable";

export interface GraphNode {
  readonly lines: readonly string[];
  /** `to` is a place in the list of nodes. */
  readonly edges: readonly { readonly to: number; readonly label: string }[];
}

/** Graphviz reads escapes and entities in a label; source text must stay text. */
function escaped(text: string): string {
  return printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
}

/** A directed graph in the DOT language. */
export function graphviz(name: string, nodes: readonly GraphNode[]): string {
  const statements = nodes.flatMap(({ lines, edges }, index) => [
    `n${index} [label="${lines.map((line) => `${escaped(line)}\\l`).join("")}"]`,
    ...edges.map(({ to, label }) => `n${index} -> n${to}${label && ` [label="${escaped(label)}"]`}`),
  ]);
  const body = ["node [shape=box, fontname=monospace]", ...statements].map((statement) => `  ${statement};\n`);
  return `digraph "${escaped(name)}" {\n${body.join("")}}\n`;
}
