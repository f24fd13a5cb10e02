/** The one place that knows how an operand is encoded: a register as itself, a constant as its index's complement. */
import type { Constant, Operand } from "./ir";

export function isRegister(operand: Operand): boolean {
  return operand >= 0;
}

export function isConstant(operand: Operand): boolean {
  return operand < 0;
}

/** The operand for the constant at this index of `IrFunction.constants`. */
export function constantOperand(index: number): Operand {
  return ~index;
}

/** The inverse of `constantOperand`. */
export function constantIndex(operand: Operand): number {
  return ~operand;
}

/** Undefined for a register. */
export function constantOf(fn: { readonly constants: readonly Constant[] }, operand: Operand): Constant | undefined {
  return isConstant(operand) ? fn.constants[constantIndex(operand)] : undefined;
}
