/** Sets of a function's blocks. */
import { flowOf } from "../../ir/flow";
import type { IrFunction } from "../../ir/ir";

/** The blocks that every way to this one passes, nearest first. */
export function dominators(fn: IrFunction, block: number): number[] {
  const { dominator } = flowOf(fn);
  const found: number[] = [];
  for (let index = dominator[block]!; index >= 0; index = dominator[index]!) found.push(index);
  return found;
}

/** The starts, and all that they lead to without going on from a block that `stops`. */
export function reachedFrom(
  fn: IrFunction,
  starts: readonly number[],
  stops?: (block: number) => boolean,
): Set<number> {
  const { successors } = flowOf(fn);
  const found = new Set(starts);
  for (const block of found) if (!stops?.(block)) for (const next of successors[block]!) found.add(next);
  return found;
}

/** The blocks on the ways from `start`, which dominates `end`, to `end`. */
export function between(fn: IrFunction, start: number, end: number): Set<number> {
  const { predecessors } = flowOf(fn);
  const found = new Set([end]);
  for (const block of found) if (block !== start) for (const before of predecessors[block]!) found.add(before);
  return found;
}
