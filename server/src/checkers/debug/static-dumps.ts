/** Checkers that print what is known of a function before any path is followed. */
import type { Callbacks, Checker } from "../../engine/checker";
import { callGraph } from "../../ir/call-graph";
import { definitionsOf, variableOf } from "../../ir/definitions";
import { flowOf } from "../../ir/flow";
import type { FunctionRef, IrFunction, Register } from "../../ir/ir";
import { printFunction, printOperand } from "../../ir/print";
import { sourceGraphOf } from "../../ir/source-graph";
import { dump } from "./dump";
import { graphviz } from "./graphviz";

/** A heading, and a line for each block. */
function byBlock(heading: string, describe: (fn: IrFunction, block: number) => string): Callbacks {
  return {
    inspectFunction(inspection) {
      const { fn } = inspection;
      const lines = fn.blocks.map(({ index }) => `  B${index}: ${describe(fn, index) || "none"}\n`);
      inspection.print(`${heading} in ${fn.ref.name}\n${lines.join("")}`);
    },
  };
}

function controlFlowView(fn: IrFunction): string {
  const { name, blocks } = sourceGraphOf(fn);
  return graphviz(
    name,
    blocks.map(({ index, lines, edges }) => ({ lines: [`B${index}`, ...lines.map(({ text }) => text)], edges })),
  );
}

function callView(name: string, functions: readonly IrFunction[]): string {
  const graph = callGraph(functions);
  const all = new Set([...graph.keys(), ...[...graph.values()].flat()]);
  const numbers = new Map([...all].map((ref, index) => [ref, index]));
  const edgesOf = (ref: FunctionRef) => (graph.get(ref) ?? []).map((to) => ({ to: numbers.get(to)!, label: "" }));
  return graphviz(
    name,
    [...all].map((ref) => ({ lines: [ref.name], edges: edgesOf(ref) })),
  );
}

function liveValue(fn: IrFunction, temporary: Register): string {
  const expression = fn.unit.spell(definitionsOf(fn, temporary)[0]!.site);
  return printOperand(fn, temporary) + (expression ? ` (${expression})` : "");
}

const baseName = (file: string) => file.replace(/^.*[\\/]/, "");

export const staticDumps: readonly Checker[] = [
  dump("DumpCFG", "Prints each function's blocks and instructions.", {
    inspectFunction: (inspection) => inspection.print(printFunction(inspection.fn)),
  }),
  dump("ViewCFG", "Writes each function's control-flow graph to the Graphviz file FILE.FUNCTION.cfg.dot.", {
    inspectFunction(inspection) {
      const { fn } = inspection;
      inspection.print(controlFlowView(fn), `${baseName(fn.unit.file)}.${fn.ref.name}.cfg.dot`);
    },
  }),
  dump("DumpCallGraph", "Prints the functions that each function calls by name.", {
    inspectUnit(inspection) {
      const lines = [...callGraph(inspection.functions())].map(
        ([caller, callees]) => `  ${caller.name} calls: ${callees.map(({ name }) => name).join(", ") || "none"}\n`,
      );
      inspection.print(`Call graph of ${baseName(inspection.unit.file)}\n${lines.join("")}`);
    },
  }),
  dump("ViewCallGraph", "Writes each file's call graph to the Graphviz file FILE.calls.dot.", {
    inspectUnit(inspection) {
      const name = baseName(inspection.unit.file);
      inspection.print(callView(name, inspection.functions()), `${name}.calls.dot`);
    },
  }),
  dump(
    "DumpDominators",
    "Prints the immediate dominator of each block.",
    byBlock("Immediate dominators", (fn, block) => (block === 0 ? "" : `B${flowOf(fn).dominator[block]}`)),
  ),
  dump(
    "DumpLiveVars",
    "Prints the variables, of those that live in registers, whose values are needed at the start of each block.",
    byBlock("Live variables", (fn, block) =>
      flowOf(fn)
        .liveIn[block]!.filter((register) => variableOf(fn, register))
        .map((register) => printOperand(fn, register))
        .join(", "),
    ),
  ),
  dump(
    "DumpLiveStmts",
    "Prints the expressions whose values are needed at the start of each block.",
    byBlock("Live expressions", (fn, block) =>
      flowOf(fn)
        .liveIn[block]!.filter((register) => !variableOf(fn, register) && definitionsOf(fn, register).length > 0)
        .map((register) => liveValue(fn, register))
        .join(", "),
    ),
  ),
];
