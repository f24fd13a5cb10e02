/** All that the engine asks about the program beyond the function that it runs. */
import type { FunctionRef, GlobalFacts, GlobalRef, IrFunction } from "../ir/ir";

/** What is known of a function without running it. */
export interface Summary {
  readonly neverReturns: boolean;
  /** Whether it may write anything but its own locals. If not, it keeps none of its arguments either. */
  readonly writesMemory: boolean;
}

export interface ProgramView {
  /** The callee's body, if the program has exactly one that can be trusted. */
  definition(callee: FunctionRef): IrFunction | undefined;
  summaryOf(fn: IrFunction): Summary;
  global(variable: GlobalRef): GlobalFacts;
}
