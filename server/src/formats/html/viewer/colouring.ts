/** Colours one line of C, without regard to those around it. */
import type { Spot } from "../page-data";
import { element } from "./dom";

const SYNTAX = {
  comment: /\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?:\s.*|\/|$)/,
  string: /"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'/,
  keyword:
    /^\s*#\s*\w+|\b(?:auto|bool|break|case|char|class|const|continue|default|delete|do|double|else|enum|extern|float|for|goto|if|inline|int|long|new|return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while)\b/,
  number: /\b(?:\d[\w.]*|NULL|nullptr|true|false)\b/,
};
const TOKEN = new RegExp(
  Object.entries(SYNTAX)
    .map(([name, { source }]) => `(?<${name}>${source})`)
    .join("|"),
  "g",
);

/** The columns of `marked` are highlighted as well. */
export function coloured(text: string, marked?: Spot): HTMLElement[] {
  const kinds = new Array<string>(text.length).fill("plain");
  for (const { 0: token, index, groups = {} } of text.matchAll(TOKEN)) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined)!;
    kinds.fill(kind, index, index + token.length);
  }
  const isMarked = (index: number) => marked !== undefined && index >= marked.from && index < marked.to;
  const specs = kinds.map((kind, index) => `${isMarked(index) ? "mark" : "span"}.${kind}` as const);
  const starts = [...specs.keys()].filter((index) => specs[index] !== specs[index - 1]);
  return starts.map((start, index) => element(specs[start]!, {}, text.slice(start, starts[index + 1])));
}
