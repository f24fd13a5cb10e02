/** A function's IR with the tables that running it needs. */
import { type Flow, flowOf } from "../../ir/flow";
import { type Instruction, type IrFunction, NO_REGISTER, type Register } from "../../ir/ir";
import { isRegister } from "../../ir/operand";
import { forEachOperand, targetOf } from "../../ir/steps";

export interface Code {
  readonly fn: IrFunction;
  readonly flow: Flow;
  /**
   * Where each register's value is kept. A variable's slot is its register. Temporaries that die in their block share
   * slots, which keeps the array that every fork copies short.
   */
  readonly slots: Int32Array;
  readonly slotCount: number;
  /** The instruction that writes each temporary, where only one does. */
  readonly definitions: readonly (Instruction | undefined)[];
  /** The memo of `liveRegistersAfter`, by instruction. */
  readonly live: (readonly Register[] | undefined)[];
}

const LONG_BLOCK = 64;
const codes = new WeakMap<IrFunction, Code>();

export function codeOf(fn: IrFunction): Code {
  let code = codes.get(fn);
  if (!code) codes.set(fn, (code = prepare(fn)));
  return code;
}

function prepare(fn: IrFunction): Code {
  const flow = flowOf(fn);
  const variables = fn.registerLocals.length;
  const slots = new Int32Array(fn.registerCount).fill(-1);
  let firstShared = 0;
  while (firstShared < variables) slots[firstShared] = firstShared++;
  for (const live of flow.liveIn)
    for (const register of live) if (slots[register]! < 0) slots[register] = firstShared++;

  const definitions = new Array<Instruction | undefined>(fn.registerCount).fill(undefined);
  const isWritten = new Uint8Array(fn.registerCount);
  let slotCount = firstShared;
  // Backwards, a temporary takes a slot at its last use and gives it up where it is written.
  const free: number[] = [];
  const take = (operand: number): void => {
    if (isRegister(operand) && slots[operand]! < 0) slots[operand] = free.pop() ?? slotCount++;
  };
  for (const { instructions, terminator } of fn.blocks) {
    forEachOperand(terminator, take);
    for (let i = instructions.length - 1; i >= 0; i--) {
      const instruction = instructions[i]!;
      const target = targetOf(instruction);
      if (target >= variables) {
        definitions[target] = isWritten[target] ? undefined : instruction;
        // The arms of a choice whose value nobody reads each write a slot of their own block.
        if (isWritten[target] && slots[target]! >= firstShared) slots[target] = slotCount++;
        else take(target);
        if (!isWritten[target] && slots[target]! >= firstShared) free.push(slots[target]!);
        isWritten[target] = 1;
      }
      forEachOperand(instruction, take);
    }
  }
  return { fn, flow, slots, slotCount, definitions, live: [] };
}

/** The registers that may still be read once instruction `index` of a block has run; with -1, from its start. */
export function liveRegistersAfter(code: Code, block: number, index: number): readonly Register[] {
  const { flow } = code;
  if (index < 0) return flow.liveIn[block]!;
  const { instructions, terminator } = code.fn.blocks[block]!;
  const { id } = instructions[index] ?? terminator;
  const known = code.live[id];
  if (known) return known;
  const live = new Set(flow.successors[block]!.flatMap((next) => flow.liveIn[next]!));
  const read = (operand: number): void => void (isRegister(operand) && live.add(operand));
  code.live[terminator.id] = [...live];
  forEachOperand(terminator, read);
  // In a long block the later instructions are noted too: going back from the end for each would take quadratic time.
  for (let i = instructions.length - 1; i >= index; i--) {
    const instruction = instructions[i]!;
    if (i === index || instructions.length > LONG_BLOCK) code.live[instruction.id] = [...live];
    const target = targetOf(instruction);
    if (target !== NO_REGISTER) live.delete(target);
    forEachOperand(instruction, read);
  }
  return code.live[id]!;
}
