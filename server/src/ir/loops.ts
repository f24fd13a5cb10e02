import { nestedCycles, type Edges } from "./graph";
import { NO_REGISTER, type Block, type Instruction, type IrFunction, type Register } from "./ir";
import { targetOf } from "./steps";

/** A component of the weak topological order: every cycle passes the header of a loop that holds all of it. */
export interface Loop {
  readonly index: number;
  readonly header: number;
  readonly parent: Loop | undefined;
  /** 1 for an outermost loop. */
  readonly depth: number;
  contains(block: number): boolean;
  /** The variables that any instruction in it writes, those of inner loops included. */
  readonly writtenRegisters: ReadonlySet<Register>;
  /** Whether it holds a store, a fill, a call or a clobber. */
  readonly mayWriteMemory: boolean;
  /** Whether a branch of the form `loop` leaves it; not so for `for (;;)`, `while (1)` and loops made of gotos. */
  readonly hasCondition: boolean;
}

export interface LoopNest {
  /** An outer loop comes before the loops in it. */
  readonly loops: readonly Loop[];
  readonly innermostLoop: readonly (Loop | undefined)[];
}

class Component implements Loop {
  readonly depth: number;
  readonly writtenRegisters = new Set<Register>();
  mayWriteMemory = false;
  hasCondition = false;

  constructor(
    readonly index: number,
    readonly header: number,
    readonly parent: Component | undefined,
    private readonly innermost: readonly (Component | undefined)[],
  ) {
    this.depth = (parent?.depth ?? 0) + 1;
  }

  contains(block: number): boolean {
    let loop = this.innermost[block];
    while (loop && loop.depth > this.depth) loop = loop.parent;
    return loop === this;
  }

  addEffectsOfBlock({ instructions, terminator }: Block, variables: number): void {
    for (const instruction of instructions) {
      const target = targetOf(instruction);
      if (target !== NO_REGISTER && target < variables) this.writtenRegisters.add(target);
      this.mayWriteMemory ||= mayWriteMemory(instruction);
    }
    if (terminator.op === "branch" && terminator.form === "loop") {
      this.hasCondition ||= !this.contains(terminator.ifTrue) || !this.contains(terminator.ifFalse);
    }
  }

  addEffectsOfLoop(inner: Component): void {
    for (const register of inner.writtenRegisters) this.writtenRegisters.add(register);
    this.mayWriteMemory ||= inner.mayWriteMemory;
  }
}

function mayWriteMemory(instruction: Instruction): boolean {
  const { op } = instruction;
  return op === "store" || op === "fill" || op === "call" || (op === "opaque" && instruction.clobbers);
}

export function findLoops(fn: IrFunction, successors: Edges): LoopNest {
  const { headers, enclosing } = nestedCycles(successors, 0);
  const innermostLoop = fn.blocks.map((): Component | undefined => undefined);
  const around = (block: number) => (enclosing[block]! < 0 ? undefined : innermostLoop[enclosing[block]!]);
  const loops = headers.map(
    (header, index) => (innermostLoop[header] = new Component(index, header, around(header), innermostLoop)),
  );
  for (const { index } of fn.blocks) innermostLoop[index] ??= around(index);
  for (const block of fn.blocks) innermostLoop[block.index]?.addEffectsOfBlock(block, fn.registerLocals.length);
  for (const loop of loops.toReversed()) loop.parent?.addEffectsOfLoop(loop);
  return { loops, innermostLoop };
}
