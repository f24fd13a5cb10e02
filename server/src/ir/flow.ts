import type { Register } from "./ir";

/** A component of the weak topological order: every cycle passes the header of a loop that holds all of it. */
export interface Loop {
  readonly index: number;
  readonly header: number;
  readonly parent: Loop | undefined;
  /** 1 for an outermost loop. */
  readonly depth: number;
  contains(block: number): boolean;
  /** The registers that any instruction in it writes, those of inner loops included. */
  readonly writtenRegisters: ReadonlySet<Register>;
  /** Whether it holds a store, a fill, a call or a clobber. */
  readonly mayWriteMemory: boolean;
  /** Whether a branch of the form `loop` leaves it; not so for `for (;;)`, `while (1)` and loops made of gotos. */
  readonly hasCondition: boolean;
}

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
