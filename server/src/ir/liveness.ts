import type { Edges } from "./graph";
import { NO_REGISTER, type IrFunction, type Register } from "./ir";
import { isRegister } from "./operand";
import { forEachOperand, targetOf } from "./steps";

/**
 * For each block, the variables that may be read before they are written, in ascending order. `reads` and `writes` give
 * for each variable the blocks that read it before writing it, and those that write it. The time is that of the answer.
 */
function solveLiveness(
  predecessors: Edges,
  reads: readonly (readonly number[] | undefined)[],
  writes: readonly (readonly number[] | undefined)[],
): number[][] {
  const liveIn = predecessors.map((): number[] => []);
  const stopsAt = new Int32Array(predecessors.length).fill(-1);
  reads.forEach((readers, variable) => {
    if (!readers) return;
    for (const block of writes[variable] ?? []) stopsAt[block] = variable;
    const pending = [...readers];
    for (const block of readers) stopsAt[block] = variable;
    for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
      liveIn[block]!.push(variable);
      for (const predecessor of predecessors[block]!) {
        if (stopsAt[predecessor] === variable) continue;
        stopsAt[predecessor] = variable;
        pending.push(predecessor);
      }
    }
  });
  return liveIn;
}

/** Gathers the reads and writes of numbered variables, which must be told block by block and in order. */
export class Uses {
  private readonly reads: (number[] | undefined)[];
  private readonly writes: (number[] | undefined)[];

  constructor(variableCount: number) {
    this.reads = new Array<number[] | undefined>(variableCount).fill(undefined);
    this.writes = this.reads.slice();
  }

  read(variable: number, block: number): void {
    if (this.writes[variable]?.at(-1) === block) return;
    const readers = (this.reads[variable] ??= []);
    if (readers.at(-1) !== block) readers.push(block);
  }

  write(variable: number, block: number): void {
    const writers = (this.writes[variable] ??= []);
    if (writers.at(-1) !== block) writers.push(block);
  }

  liveIn(predecessors: Edges): number[][] {
    return solveLiveness(predecessors, this.reads, this.writes);
  }
}

export function liveRegisters(fn: IrFunction, predecessors: Edges): Register[][] {
  const uses = new Uses(fn.registerCount);
  for (const { index, instructions, terminator } of fn.blocks) {
    const read = (operand: number) => {
      if (isRegister(operand)) uses.read(operand, index);
    };
    for (const instruction of instructions) {
      forEachOperand(instruction, read);
      const target = targetOf(instruction);
      if (target !== NO_REGISTER) uses.write(target, index);
    }
    forEachOperand(terminator, read);
  }
  return uses.liveIn(predecessors);
}
