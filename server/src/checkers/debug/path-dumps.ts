/** Checkers that show how the paths of a function were explored. */
import type { Checker } from "../../engine/checker";
import type { Inspection } from "../../engine/inspection";
import type { Path } from "../../engine/path";
import type { Event } from "../../engine/trace";
import { dumpValue } from "../../engine/values/show";
import type { Value } from "../../engine/values/value";
import type { IrFunction, Site } from "../../ir/ir";
import { printStep } from "../../ir/print";
import { isTainted } from "../taint/tainted";
import { dump } from "./dump";
import { graphviz } from "./graphviz";

const lineOf = ({ unit }: IrFunction, site: Site): number => unit.sources.place(site).caret.line;

function printIndented(path: Path, text: string): void {
  path.analysis.print(`${" ".repeat(path.frame.depth)}${text}\n`);
}

function markTainted(path: Path, value: Value | undefined, site: Site): void {
  if (value !== undefined && isTainted(path, value)) path.report("tainted", { site, verbatim: true });
}

const pathEnds = new WeakMap<Inspection, Event[]>();

function describeEvent({ frame, instruction, value, detail }: Event): string {
  if (detail?.kind === "note") return `note: ${detail.text()}`;
  const step = `${frame.fn.ref.name}:${lineOf(frame.fn, instruction.site)}: ${printStep(frame.fn, instruction)}`;
  return `${step}${detail ? ` (${detail.kind})` : ""}${value === undefined ? "" : `  => ${dumpValue(value)}`}`;
}

/** Paths share their beginnings, so together they are a tree. A node is a stretch in which none of them parts. */
function explorationTree(name: string, ends: readonly Event[]): string {
  const successors = new Map<Event | undefined, Event[]>();
  const seen = new Set<Event>();
  for (const end of ends) {
    for (let event: Event | undefined = end; event && !seen.has(event); event = event.previous) {
      seen.add(event);
      successors.set(event.previous, [...(successors.get(event.previous) ?? []), event]);
    }
  }
  const starts: (Event | undefined)[] = [undefined];
  const nodes = [];
  for (const start of starts) {
    const lines = [start ? describeEvent(start) : `Entry of ${name}`];
    let next = successors.get(start) ?? [];
    for (; next.length === 1; next = successors.get(next[0]) ?? []) lines.push(describeEvent(next[0]!));
    nodes.push({ lines, edges: next.map((event) => ({ to: starts.push(event) - 1, label: "" })) });
  }
  return graphviz(name, nodes);
}

export const pathDumps: readonly Checker[] = [
  dump("DumpCalls", "Prints each call and its result as the engine meets them, indented by depth.", {
    beforeCall: (path, { instruction, name }) => printIndented(path, path.spell(instruction.site) ?? `${name}(...)`),
    afterCall: (path, _call, result) =>
      printIndented(path, `Returning ${result === undefined ? "void" : dumpValue(result)}`),
  }),
  dump("DumpTraversal", "Prints the line of each branch as the engine meets it, and where functions begin and end.", {
    enterFunction: (path) => path.analysis.print("--BEGIN FUNCTION--\n"),
    branch(path, { instruction }) {
      const form = instruction.op === "branch" ? instruction.form : instruction.op;
      path.analysis.print(`${lineOf(path.frame.fn, instruction.site)} ${form}\n`);
    },
    return: (path) => path.analysis.print("--END FUNCTION--\n"),
  }),
  dump("TaintTest", "Reports `tainted` on each tainted value that is assigned, passed, tested or returned.", {
    assign: (path, { assigned }) => markTainted(path, assigned.value, assigned.site),
    branch: (path, { operand }) => markTainted(path, operand.value, operand.site),
    beforeCall: (path, { args }) => args.forEach(({ value, site }) => markTainted(path, value, site)),
    return: (path, { returned }) => returned && markTainted(path, returned.value, returned.site),
  }),
  dump("Stats", "Reports, for each function, how much of it was explored.", {
    endAnalysis(analysis, { blocks, unreachedBlocks, paths, steps, exhausted }) {
      const { ref, site } = analysis.fn;
      const figures = `Blocks: ${blocks} | Unreached blocks: ${unreachedBlocks} | Paths: ${paths} | Steps: ${steps}`;
      analysis.report({ message: `${ref.name} -> ${figures} | Budget exhausted: ${exhausted ? "yes" : "no"}`, site });
    },
  }),
  dump("ReportStmts", "Reports `Statement` on each instruction that a path reaches.", {
    instruction(path, { op }) {
      if (op !== "jump" && op !== "end-scope") path.report("Statement", { verbatim: true });
    },
  }),
  dump(
    "ViewExplodedGraph",
    "Writes the explored paths of each function to the Graphviz file FILE.FUNCTION.paths.dot.",
    {
      endPath(analysis, last) {
        if (!pathEnds.get(analysis)?.push(last)) pathEnds.set(analysis, [last]);
      },
      endAnalysis(analysis) {
        const { ref, unit } = analysis.fn;
        const file = `${unit.file.replace(/^.*[\\/]/, "")}.${ref.name}.paths.dot`;
        analysis.print(explorationTree(ref.name, pathEnds.get(analysis) ?? []), file);
      },
    },
  ),
];
