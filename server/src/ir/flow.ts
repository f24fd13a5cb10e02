import { depthFirst, immediateDominators, ranks, reversed, type Edges } from "./graph";
import type { IrFunction, Register } from "./ir";
import { liveRegisters } from "./liveness";
import { findLoops, type Loop, type LoopNest } from "./loops";
import { successorsOf } from "./steps";

/** The facts about a function's control flow. Arrays are by block; each is computed when it is first read. */
export interface Flow {
  readonly successors: readonly (readonly number[])[];
  readonly predecessors: readonly (readonly number[])[];
  readonly loops: readonly Loop[];
  readonly innermostLoop: readonly (Loop | undefined)[];
  /** The registers that may be read before they are written, from the start of the block. */
  readonly liveIn: readonly (readonly Register[])[];
  /** -1 for the entry. */
  readonly dominator: readonly number[];
  /** Where the arms of the block's branch meet again; -1 if only at the exit. Arms that cannot return do not count. */
  readonly postDominator: readonly number[];
  readonly reachesReturn: readonly boolean[];
  /** The block that holds each instruction, by the instruction's id. */
  readonly blockOf: readonly number[];
}

class LazyFlow implements Flow {
  readonly successors: Edges;
  private knownPredecessors: Edges | undefined;
  private knownNest: LoopNest | undefined;
  private knownLiveIn: Flow["liveIn"] | undefined;
  private knownDominator: Flow["dominator"] | undefined;
  private knownPostDominator: Flow["postDominator"] | undefined;
  private knownReachesReturn: Flow["reachesReturn"] | undefined;
  private knownBlockOf: Flow["blockOf"] | undefined;

  constructor(private readonly fn: IrFunction) {
    this.successors = fn.blocks.map((block) => successorsOf(block.terminator));
  }

  get predecessors() {
    return (this.knownPredecessors ??= reversed(this.successors));
  }

  get loops() {
    return this.nest.loops;
  }

  get innermostLoop() {
    return this.nest.innermostLoop;
  }

  get liveIn() {
    return (this.knownLiveIn ??= liveRegisters(this.fn, this.predecessors));
  }

  get dominator() {
    return (this.knownDominator ??= immediateDominators(this.successors, 0));
  }

  get postDominator() {
    const exit = this.fn.blocks.length;
    return (this.knownPostDominator ??= immediateDominators(this.edgesFromExit(), exit)
      .slice(0, exit)
      .map((block) => (block === exit ? -1 : block)));
  }

  get reachesReturn() {
    if (this.knownReachesReturn) return this.knownReachesReturn;
    const exit = this.fn.blocks.length;
    const rank = ranks(depthFirst(this.edgesFromExit(), exit).preorder, exit + 1);
    return (this.knownReachesReturn = this.fn.blocks.map(({ index }) => rank[index]! >= 0));
  }

  get blockOf() {
    if (this.knownBlockOf) return this.knownBlockOf;
    const blockOf = new Array<number>(this.fn.instructionCount).fill(-1);
    for (const { index, instructions, terminator } of this.fn.blocks) {
      for (const { id } of instructions) blockOf[id] = index;
      blockOf[terminator.id] = index;
    }
    return (this.knownBlockOf = blockOf);
  }

  private get nest(): LoopNest {
    return (this.knownNest ??= findLoops(this.fn, this.successors));
  }

  /** The graph backwards, with one more node that stands for the exit and leads to each `return`. */
  private edgesFromExit(): Edges {
    const returning = this.fn.blocks.filter(({ terminator }) => terminator.op === "return");
    return [...this.predecessors, returning.map(({ index }) => index)];
  }
}

const flows = new WeakMap<IrFunction, Flow>();

export function flowOf(fn: IrFunction): Flow {
  let flow = flows.get(fn);
  if (!flow) flows.set(fn, (flow = new LazyFlow(fn)));
  return flow;
}
