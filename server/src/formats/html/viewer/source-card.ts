/** The lines of one file around a report's steps and notes, with the bubble of each under its line. */
import type { Spot } from "../page-data";
import { coloured } from "./colouring";
import { files } from "./data";
import { type Child, element, nodesOf } from "./dom";
import { counted } from "./labels";

/** How many lines are shown on each side of a bubble. */
const CONTEXT = 5;

export interface Annotation extends Spot {
  readonly bubble: HTMLElement;
}

export class SourceCard {
  readonly node: HTMLElement;
  private readonly lines: Readonly<Record<number, string>>;
  private readonly codeByLine = new Map<number, HTMLElement>();

  constructor(
    file: number,
    private readonly annotations: readonly Annotation[],
  ) {
    const { name, lines } = files[file]!;
    this.lines = lines;
    const missing = Object.keys(lines).length === 0 && " (its text could not be read)";
    const title = element("h2.mono", {}, name, missing);
    this.node = element("section.card", {}, title, element("div.source", {}, this.rows()));
  }

  /** Highlights a spot, or takes the highlight off its line. */
  mark(spot: Spot, isOn: boolean): void {
    this.codeByLine.get(spot.line)?.replaceChildren(...coloured(this.lines[spot.line] ?? "", isOn ? spot : undefined));
  }

  private rows(): Child {
    const annotated = this.annotations.map(({ line }) => line);
    const numbers = new Set([...Object.keys(this.lines).map(Number), ...annotated]);
    const rows: Child[] = [];
    let hidden: number[] = [];
    for (const line of [...numbers].sort((a, b) => a - b)) {
      if (annotated.some((other) => Math.abs(other - line) <= CONTEXT)) {
        rows.push(this.gap(hidden), this.row(line));
        hidden = [];
      } else hidden.push(line);
    }
    return [rows, this.gap(hidden)];
  }

  private row(line: number): Child {
    const bubbles = this.annotations.filter((each) => each.line === line).map(({ bubble }) => bubble);
    const code = element("code", {}, coloured(this.lines[line] ?? ""));
    this.codeByLine.set(line, code);
    const gutter = element("span.gutter", {}, line);
    return [element(bubbles.length > 0 ? "div.line.on-path" : "div.line", {}, gutter, code), bubbles];
  }

  private gap(hidden: readonly number[]): Child {
    const rows = () => hidden.map((line) => this.row(line));
    if (hidden.length <= 2) return rows();
    const button = element("button.gap", {}, `Show ${counted(hidden.length, "more line")}`);
    button.onclick = () => button.replaceWith(...nodesOf(rows()));
    return button;
  }
}
