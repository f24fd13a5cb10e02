import type { Call, FunctionRef, IrFunction, Operand } from "./ir";
import { constantOf } from "./operand";

/** The function that an operand names outright, if it does. */
export function functionOf(fn: IrFunction, operand: Operand): FunctionRef | undefined {
  const constant = constantOf(fn, operand);
  return constant?.kind === "function" ? constant.callee : undefined;
}

export interface DirectCall {
  readonly call: Call;
  readonly callee: FunctionRef;
}

/** The calls that name their function, block by block. */
export function directCalls(fn: IrFunction): DirectCall[] {
  const calls: DirectCall[] = [];
  for (const block of fn.blocks) {
    for (const call of block.instructions) {
      if (call.op !== "call") continue;
      const callee = functionOf(fn, call.callee);
      if (callee) calls.push({ call, callee });
    }
  }
  return calls;
}

/** For each of the functions, those that it calls by name, each once. */
export function callGraph(functions: readonly IrFunction[]): ReadonlyMap<FunctionRef, readonly FunctionRef[]> {
  return new Map(functions.map((fn) => [fn.ref, [...new Set(directCalls(fn).map(({ callee }) => callee))]]));
}
