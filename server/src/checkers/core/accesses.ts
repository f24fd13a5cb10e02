import { instructionsOf, producerOf } from "../../ir/definitions";
import type { IrFunction, Load, Offset, Store } from "../../ir/ir";

const tables = new WeakMap<IrFunction, Map<Offset, Load | Store>>();

/** The load or store, in the same expression, whose address `offset` helps to compute. `&a[i]` has none. */
export function accessThrough(fn: IrFunction, offset: Offset): Load | Store | undefined {
  let table = tables.get(fn);
  if (!table) {
    tables.set(fn, (table = new Map()));
    for (const access of instructionsOf(fn)) {
      if (access.op !== "load" && access.op !== "store") continue;
      for (let step = producerOf(fn, access.address); step?.op === "offset"; step = producerOf(fn, step.base)) {
        if (!table.has(step)) table.set(step, access);
      }
    }
  }
  return table.get(offset);
}
