/** A control-flow graph as SVG, laid out by dagre. Source text only ever becomes text nodes. */
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";
import type { ControlFlowGraph, GraphBlock } from "../../shared/protocol";

export interface Drawing {
  readonly svg: SVGSVGElement;
  readonly width: number;
  readonly height: number;
  readonly blocks: ReadonlyMap<number, SVGGElement>;
}

const LINE_HEIGHT = 18;
const PADDING = 8;
const MAX_LINE_LENGTH = 64;

export function draw(graph: ControlFlowGraph, parent: Element, onChosen: (block: number) => void): Drawing {
  const svg = element("svg", {}, element("defs", {}, arrowhead()));
  const blocks = new Map(graph.blocks.map((block) => [block.id, blockShape(block, graph, onChosen)]));
  const edges = graph.blocks.flatMap(({ id, successors }) =>
    successors.map(({ id: to, label = "" }, index) => ({
      key: { v: String(id), w: String(to), name: String(index) },
      kind: label === "true" || label === "false" ? label : "",
      label: element("text", { class: "label" }, shortened(label)),
    })),
  );
  // Text has a size only once it is in the page.
  svg.append(...blocks.values(), ...edges.map(({ label }) => label));
  parent.replaceChildren(svg);

  const plan = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  plan.setGraph({ nodesep: 28, ranksep: 36, marginx: 16, marginy: 16 });
  for (const [id, shape] of blocks) {
    const text = shape.querySelector("text")!;
    const [width, height] = [text.getBBox().width, text.childElementCount * LINE_HEIGHT];
    plan.setNode(String(id), { width: width + 2 * PADDING, height: height + PADDING });
  }
  for (const { key, label } of edges) {
    const { width, height } = label.getBBox();
    plan.setEdge(key, { width, height, labelpos: "c" });
  }
  layout(plan);

  for (const [id, shape] of blocks) {
    const { x = 0, y = 0, width, height } = plan.node(String(id));
    shape.prepend(element("rect", { width, height, rx: 4 }));
    assign(shape, { transform: `translate(${x - width / 2} ${y - height / 2})` });
  }
  for (const { key, kind, label } of edges) {
    const { x = 0, y = 0, points = [] } = plan.edge(key);
    svg.prepend(element("path", { class: `edge ${kind}`, d: curve(points), "marker-end": "url(#arrowhead)" }));
    assign(label, { x, y });
  }
  const { width = 0, height = 0 } = plan.graph();
  assign(svg, { viewBox: `0 0 ${width} ${height}` });
  return { svg, width, height, blocks };
}

function blockShape(block: GraphBlock, { entry }: ControlFlowGraph, onChosen: (block: number) => void): SVGGElement {
  const { id, lines, range, successors } = block;
  const role = id === entry ? "entry" : successors.length === 0 ? "exit" : "";
  const rows = (lines.length > 0 ? lines : [role || "·"]).map((line) =>
    element("tspan", { x: PADDING, dy: LINE_HEIGHT }, shortened(line)),
  );
  const shape = element("g", { class: `block ${role}` }, element("text", {}, ...rows));
  if (!range) return shape;
  assign(shape, { role: "link", tabindex: 0 });
  shape.append(element("title", {}, [`Line ${range.start.line + 1}`, ...lines].join("\n")));
  shape.addEventListener("click", () => onChosen(id));
  shape.addEventListener("keydown", ({ key }) => key === "Enter" && onChosen(id));
  return shape;
}

function arrowhead(): SVGMarkerElement {
  const size = { viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" };
  return element("marker", { id: "arrowhead", ...size }, element("path", { d: "M0 0 8 4 0 8z" }));
}

/** Through the ends, and rounded at each bend between them. */
function curve(points: readonly Point[]): string {
  const parts = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0 || !next) return `${index === 0 ? "M" : "L"}${x} ${y}`;
    return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return parts.join("");
}

function shortened(text: string): string {
  return text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH - 1)}…` : text;
}

type Attributes = Readonly<Record<string, string | number>>;

function element<K extends keyof SVGElementTagNameMap>(tag: K, attributes: Attributes, ...children: (Node | string)[]) {
  const result = document.createElementNS("http://www.w3.org/2000/svg", tag);
  assign(result, attributes);
  result.append(...children);
  return result;
}

function assign(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}
