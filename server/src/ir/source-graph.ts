/** A function's control-flow graph in the words of its source, as plain data. */
import type { Range } from "../../../shared/report";
import { spellType } from "../frontend/type-spelling";
import type { Block, Instruction, IrFunction, Site, Terminator } from "./ir";

export interface SourceLine {
  readonly text: string;
  readonly line: number;
  readonly range: Range;
}

export interface SourceEdge {
  readonly to: number;
  /** `true`, `false`, `case 1, 2`, `default`, or "". */
  readonly label: string;
}

export interface SourceBlock {
  readonly index: number;
  readonly lines: readonly SourceLine[];
  readonly edges: readonly SourceEdge[];
}

/** Block 0 is the entry. */
export interface SourceGraph {
  readonly name: string;
  readonly blocks: readonly SourceBlock[];
}

export function sourceGraphOf(fn: IrFunction): SourceGraph {
  const blocks = fn.blocks.map((block) => ({
    index: block.index,
    lines: linesOf(fn, block),
    edges: edgesOf(fn, block.terminator),
  }));
  return { name: fn.ref.name, blocks };
}

export function encloses(outer: Site, inner: Site): boolean {
  return outer.first <= inner.first && inner.last <= outer.last;
}

/** The operands of an expression come before it, and are left out in its favour. */
function linesOf(fn: IrFunction, { instructions, terminator }: Block): SourceLine[] {
  const shown: (Instruction | Terminator)[] = [];
  for (const step of [...instructions, terminator]) {
    if (step.op === "jump" || step.op === "unreachable" || step.op === "end-scope") continue;
    while (shown.length > 0 && encloses(step.site, shown.at(-1)!.site)) shown.pop();
    shown.push(step);
  }
  return shown.map((step) => {
    const { file, start, end } = fn.unit.sources.place(step.site);
    return { text: describe(fn, step), line: start.line, range: { file, start, end } };
  });
}

function describe({ unit }: IrFunction, step: Instruction | Terminator): string {
  const spell = (site: Site) => unit.spell(site) ?? unit.sources.text(site).replace(/\s+/g, " ");
  switch (step.op) {
    case "declare":
      return step.local.name ? spellType(step.local.type, step.local.name) : spell(step.site);
    case "branch":
      return `${step.form === "loop" ? "while" : "if"} (${spell(step.site)})`;
    case "switch":
      return `switch (${spell(step.site)})`;
    case "return":
      return step.valueSite ? `return ${spell(step.valueSite)}` : "return";
    case "move":
      return spell(step.write === "internal" ? step.valueSite : step.site);
    default:
      return spell(step.site);
  }
}

function edgesOf({ unit }: IrFunction, terminator: Terminator): SourceEdge[] {
  switch (terminator.op) {
    case "jump":
      return [{ to: terminator.to, label: "" }];
    case "branch":
      return [
        { to: terminator.ifTrue, label: "true" },
        { to: terminator.ifFalse, label: "false" },
      ];
    case "switch": {
      const labels = new Map<number, string>();
      for (const { low, high, to, site } of terminator.cases) {
        const value = low === high ? (unit.spell(site) ?? String(low)) : `${low} ... ${high}`;
        labels.set(to, labels.has(to) ? `${labels.get(to)}, ${value}` : `case ${value}`);
      }
      const shared = labels.get(terminator.otherwise);
      labels.set(terminator.otherwise, shared ? `${shared}, default` : "default");
      return [...labels].map(([to, label]) => ({ to, label }));
    }
    case "computed-jump":
      return terminator.targets.map((to) => ({ to, label: "" }));
    case "return":
    case "unreachable":
      return [];
  }
}
