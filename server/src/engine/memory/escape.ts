/** Values that go where the analysis cannot follow. */
import { Sym } from "../solver/terms";
import type { State } from "../state/state";
import { Aggregate, HANDLE, isComparison, POINTER, type Value } from "../values/value";
import type { Cell } from "./cells";
import { Contents } from "./contents";

/** Visits the atoms with one of `flags` that could be recovered from a value: not those it merely compares. */
export function forEachHeld(value: Value, flags: number, visit: (atom: Sym) => void): void {
  if (value instanceof Aggregate) return forEachHeldInCells(value.cells, flags, visit);
  if (!(value instanceof Sym) || !(value.flags & flags)) return;
  if (value.op === "atom") return visit(value);
  if (isComparison(value)) return;
  forEachHeld(value.left, flags, visit);
  forEachHeld(value.right, flags, visit);
}

export function forEachHeldInCells(cells: readonly Cell[], flags: number, visit: (atom: Sym) => void): void {
  for (const { source } of cells) if (source instanceof Sym) forEachHeld(source, flags, visit);
}

/** Someone else may now hold the handles in `value`, and all that they lead to. No memory changes. */
export function escapeValue(state: State, value: Value): void {
  forEachHeld(value, HANDLE | POINTER, (atom) => escapeAtom(state, atom));
}

export function escapeCells(state: State, cells: readonly Cell[]): void {
  forEachHeldInCells(cells, HANDLE | POINTER, (atom) => escapeAtom(state, atom));
}

export function escapeAtom(state: State, atom: Sym): void {
  state.tables = state.tables.escape(atom);
  const contents = atom.flags & POINTER ? state.memory.get(atom.id) : undefined;
  if (contents?.lifetime !== "private") return;
  const { object, cells, view, text, extent } = contents;
  if (!object.frame && object.storage.kind !== "heap") return;
  state.remember(new Contents(object, cells, view, text, extent, "shared"));
  escapeCells(state, cells);
}
