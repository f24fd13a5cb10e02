/** The page in the graph's panel. */
import type { ControlFlowGraph } from "../../shared/protocol";
import type { FromPage, ToPage } from "../src/graph-messages";
import { type Drawing, draw } from "./drawing";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

/** Laying out more would freeze the page for many seconds. */
const MAX_BLOCKS = 1000;
const ZOOM_STEP = 1.25;
/** A new graph is shrunk to fit, but no further than can be read. */
const READABLE_SCALE = 0.7;

const editor = acquireVsCodeApi();
const heading = document.querySelector("h1")!;
const main = document.querySelector("main")!;
let drawing: Drawing | undefined;
let scale = 1;

function show(graph: ControlFlowGraph): void {
  const { functionName, blocks } = graph;
  const title = `${functionName}()`;
  const isSameFunction = heading.textContent === title;
  heading.textContent = title;
  if (blocks.length > MAX_BLOCKS) {
    drawing = undefined;
    main.textContent = `This function has ${blocks.length} blocks. At most ${MAX_BLOCKS} are drawn.`;
    return;
  }
  drawing = draw(graph, main, (block) => editor.postMessage({ kind: "chosen", block }));
  zoom(isSameFunction ? scale : Math.max(READABLE_SCALE, Math.min(1, main.clientWidth / drawing.width)));
}

function zoom(to: number): void {
  if (!drawing) return;
  scale = to;
  drawing.svg.setAttribute("width", String(Math.floor(drawing.width * scale)));
  drawing.svg.setAttribute("height", String(Math.floor(drawing.height * scale)));
}

function fit(): void {
  if (drawing) zoom(Math.min(1, main.clientWidth / drawing.width, main.clientHeight / drawing.height));
}

function mark(current: readonly number[]): void {
  for (const [id, block] of drawing?.blocks ?? []) block.classList.toggle("current", current.includes(id));
  main.querySelector(".current")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

document.querySelector("#in")!.addEventListener("click", () => zoom(scale * ZOOM_STEP));
document.querySelector("#out")!.addEventListener("click", () => zoom(scale / ZOOM_STEP));
document.querySelector("#fit")!.addEventListener("click", fit);
addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (data.kind === "graph") show(data.graph);
  else mark(data.blocks);
});
editor.postMessage({ kind: "ready" });
