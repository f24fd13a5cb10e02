/** One report: its path as a list, and drawn in its source. */
import type { PageReport, PageStep } from "../page-data";
import { element, type View } from "./dom";
import { badge, linkTo, prose, statusOf, where } from "./labels";
import { listed } from "./query";
import { type Annotation, SourceCard } from "./source-card";

/** Steps in deeper calls are indented no further. */
const MAX_INDENT = 6;

interface DrawnStep extends Annotation {
  /** Its entry in the list. */
  readonly item: HTMLElement;
}

export function reportView(report: PageReport): View {
  const steps = report.steps.map((step, index) => drawStep(step, index + 1, () => select(index)));
  const notes = report.notes.map((note) => ({
    ...note,
    bubble: element("div.bubble.note", {}, element("span", {}, prose(note.message))),
  }));
  const cards = cardsByFile([...steps, ...notes]);

  const position = element("span.count", { role: "status" });
  let current = 0;
  function highlight(step: DrawnStep, isCurrent: boolean): void {
    step.bubble.classList.toggle("current", isCurrent);
    step.item.ariaCurrent = isCurrent ? "step" : null;
    cards.get(step.file)!.mark(step, isCurrent);
  }
  function select(index: number): void {
    const step = steps[index];
    if (!step) return;
    highlight(steps[current]!, false);
    highlight(step, true);
    current = index;
    position.textContent = `Step ${index + 1} of ${steps.length}`;
    step.item.scrollIntoView({ block: "nearest" });
    step.bubble.scrollIntoView({ block: "center" });
  }

  const order = listed();
  const openNeighbour = (by: number) => {
    const neighbour = order[order.indexOf(report) + by];
    if (neighbour) location.hash = linkTo(neighbour);
  };
  const [back, forward] = [() => select(current - 1), () => select(current + 1)];
  const controls = element(
    "div.controls",
    {},
    position,
    element("button", { onclick: back, ariaLabel: "Previous step" }, "←"),
    element("button", { onclick: forward, ariaLabel: "Next step" }, "→"),
  );
  const fix = report.fix && element("p.fix", {}, "Fix available: ", prose(report.fix));
  const items = steps.map(({ item }) => item);
  const path = element("nav", { ariaLabel: "Path" }, controls, element("ol", {}, items), fix, help());
  const sources = [...cards.values()].map(({ node }) => node);
  return {
    node: element("main.detail", {}, header(report), path, element("div.sources", {}, sources)),
    shown: () => select(0),
    keys: {
      ...{ ArrowRight: forward, ArrowDown: forward, j: forward, ArrowLeft: back, ArrowUp: back, k: back },
      Home: () => select(0),
      End: () => select(steps.length - 1),
      n: () => openNeighbour(1),
      p: () => openNeighbour(-1),
      Escape: () => (location.hash = ""),
    },
  };
}

function drawStep(step: PageStep, ordinal: number, onclick: () => void): DrawnStep {
  const number = () => element("span.step-number", {}, ordinal);
  const values = (step.values ?? []).map(([name, value]) =>
    element("span.value", {}, `${name} ${/^[a-z]/.test(value) ? "is" : "="} ${value}`),
  );
  const text = element("span", {}, prose(step.message), values);
  const bubble = element(`div.bubble.${step.kind}`, { onclick }, number(), text);
  const place = element("small", {}, where(step), step.functionName && ` · ${step.functionName}`);
  const label = element("span", {}, prose(step.message), place);
  const item = element(`li.${step.kind}`, {}, element("button", { onclick }, number(), label));
  item.style.setProperty("--depth", String(Math.min(step.depth, MAX_INDENT)));
  return { ...step, bubble, item };
}

function cardsByFile(annotations: readonly Annotation[]): Map<number, SourceCard> {
  const inFile = (file: number) => annotations.filter((each) => each.file === file);
  const files = new Set(annotations.map(({ file }) => file));
  return new Map([...files].map((file) => [file, new SourceCard(file, inFile(file))]));
}

function header(report: PageReport): HTMLElement {
  const facts = [
    where(report),
    report.checker,
    report.cwe > 0 && `CWE-${report.cwe}`,
    report.analyzer !== "bugpath" && `found by ${report.analyzer}`,
    report.status !== "unreviewed" && statusOf(report) + (report.reason ? `: ${report.reason}` : ""),
  ].map((fact) => fact && element("span", {}, fact));
  return element(
    "header",
    {},
    element("a", { href: "#" }, "← All reports"),
    element("h1", {}, prose(report.message)),
    element("p.facts", {}, badge(report.severity), facts),
  );
}

function help(): HTMLElement {
  const keys = (...names: string[]) => names.map((name) => element("kbd", {}, name));
  return element("p.help", {}, keys("←", "→"), " step ", keys("p", "n"), " report ", keys("Esc"), " index");
}
