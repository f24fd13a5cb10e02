import type { Local } from "../../ir/ir";
import type { Sym } from "../solver/terms";
import type { State } from "../state/state";

/** A scalar variable of the current function that holds exactly this value. */
export function variableHolding(
  { frame, registers, memory }: Pick<State, "frame" | "registers" | "memory">,
  value: Sym,
): Local | undefined {
  const inRegister = frame.fn.registerLocals.find((local) => local.name && registers[local.register] === value);
  if (inRegister) return inRegister;
  for (const { id, storage, name, type } of frame.objects) {
    if (storage.kind !== "local" || !name || (type?.kind !== "pointer" && type?.kind !== "int")) continue;
    if (memory.get(id)?.cells.some((cell) => cell.start === 0 && cell.source === value)) return storage.local;
  }
  return undefined;
}
