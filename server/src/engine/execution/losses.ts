/** Tells the checkers when the last reference to a handle goes. */
import type { Site } from "../../ir/ir";
import { pathOf } from "../api/checker-path";
import { unreachableHandles } from "../memory/reachability";
import type { Loss } from "../path";
import type { State } from "../state/state";
import { variableHolding } from "./holders";

/** Runs `change`, which may drop references, and then looks for handles that nothing holds. */
export function watchingLosses(state: State, how: Loss["how"], place: Site | undefined, change: () => void): void {
  state.mayHaveLostHandle = false;
  if (state.tables.owing === 0) return change();
  const { frame, memory, instruction } = state;
  const before = { frame, memory, registers: state.registers.slice() };
  change();
  state.mayHaveLostHandle = false;
  state.run.charge((state.memory.size + state.tables.owing) * 4);
  const owed = state.tables.entries().filter((entry) => entry.owes && entry.key);
  const lost = unreachableHandles(
    state,
    owed.map((entry) => entry.key!),
  );
  for (const { table, key, record } of owed) {
    if (!state.isAlive || !lost.includes(key!)) continue;
    state.tables = state.tables.with(table, key, undefined);
    state.run.checker = state.run.tableOwners.get(table);
    const variable = variableHolding(before, key!)?.name;
    table.lost?.(pathOf(state), key!, record, {
      how,
      site: instruction.site,
      variable,
      place: place && frame.fn.unit.spell(place),
    });
  }
}
