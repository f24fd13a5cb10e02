/** Where a function's operands get their values, whatever the path. */
import type { Int } from "../support/int";
import { remember } from "../support/remember";
import { type Instruction, type IrFunction, type Local, NO_REGISTER, type Operand } from "./ir";
import { constantOf, isConstant } from "./operand";
import { targetOf } from "./steps";

const lists = new WeakMap<IrFunction, readonly Instruction[]>();

export function instructionsOf(fn: IrFunction): readonly Instruction[] {
  return remember(lists, fn, () => fn.blocks.flatMap((block) => block.instructions));
}

/** The variable whose register the operand is. */
export function variableOf(fn: IrFunction, operand: Operand): Local | undefined {
  return isConstant(operand) ? undefined : fn.registerLocals[operand];
}

const tables = new WeakMap<IrFunction, Instruction[][]>();

/** The instructions that give the operand a value. A parameter also has the one that it is passed. */
export function definitionsOf(fn: IrFunction, operand: Operand): readonly Instruction[] {
  if (isConstant(operand)) return [];
  let table = tables.get(fn);
  if (!table) {
    tables.set(fn, (table = new Array<Instruction[]>(fn.registerCount)));
    for (const instruction of instructionsOf(fn)) {
      const target = targetOf(instruction);
      if (target !== NO_REGISTER && instruction.op !== "declare") (table[target] ??= []).push(instruction);
    }
  }
  return table[operand] ?? [];
}

/** The one instruction that computes a temporary. */
export function producerOf(fn: IrFunction, operand: Operand): Instruction | undefined {
  const definitions = definitionsOf(fn, operand);
  return definitions.length === 1 && !variableOf(fn, operand) ? definitions[0] : undefined;
}

/** The operand before the conversions that made it. */
export function unconverted(fn: IrFunction, operand: Operand): Operand {
  for (let step = producerOf(fn, operand); step?.op === "cast"; step = producerOf(fn, operand)) operand = step.value;
  return operand;
}

/** The value of a constant, or of a variable that is only ever given one constant. */
export function integerOf(fn: IrFunction, operand: Operand): Int | undefined {
  const source = unconverted(fn, operand);
  const [only, other] = definitionsOf(fn, source);
  const isFixed = only?.op === "move" && !other && !variableOf(fn, source)?.isParameter;
  const constant = constantOf(fn, isFixed ? only.value : source);
  return constant?.kind === "int" ? constant.value : undefined;
}
