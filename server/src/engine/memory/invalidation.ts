/** What a call that is not followed may do to memory. */
import type { Sym } from "../solver/terms";
import type { State } from "../state/state";
import { HANDLE, INHERITED, POINTER, type Value } from "../values/value";
import { contentsOf, unknownCells } from "./access";
import { type Cell, rangeCell, ZEROS } from "./cells";
import { Contents, isImmutable } from "./contents";
import { escapeAtom, forEachHeld, forEachHeldInCells } from "./escape";
import type { MemoryObject } from "./objects";
import { Origin } from "./origin";

/** Forgetting an object costs about this many looks at one. */
const WRITE_WEIGHT = 8;

export interface Exposure {
  /** The callee may write through these values, and keep them. */
  readonly writable: readonly Value[];
  /** The callee only reads what these point to, though it may write through the pointers that it finds there. */
  readonly readable: readonly Value[];
  /** Whether it may write global variables, and the objects whose addresses went to others before. */
  readonly globals: boolean;
}

/** A callee leaves a buffer of input as it is, but sets a struct's counts and pointers anew: they are input no more. */
function withoutScalars(cells: readonly Cell[]): readonly Cell[] {
  const isInput = (cell: Cell) => cell.bits > 8 && cell.flags & INHERITED;
  return cells.some(isInput)
    ? cells.map((cell) => (isInput(cell) ? rangeCell(cell.start, cell.end, ZEROS) : cell))
    : cells;
}

/** Whether nothing has been learnt of the object since it was last forgotten. */
function isUnseen({ cells, view, text, lengths, mixed }: Contents): boolean {
  const { source } = cells[0]!;
  const isBlank = cells.length === 1 && source instanceof Origin && !source.isSeen && !source.isInitial;
  return isBlank && !view && !text && !lengths && !mixed;
}

export function invalidate(state: State, { writable, readable, globals }: Exposure): void {
  const { run } = state;
  const mark = run.nextId();
  const written: Contents[] = [];
  const roots = new Set<MemoryObject>();
  const expose = (atom: Sym): void => {
    escapeAtom(state, atom);
    if (atom.flags & POINTER) write(run.objects.locate(atom).object);
  };
  const exposeHeld = (contents: Contents): void => {
    roots.add(contents.object);
    if (!(contents.flags & (HANDLE | POINTER))) return;
    forEachHeldInCells(contents.cells, HANDLE | POINTER, expose);
    if (contents.view) forEachHeldInCells(contents.view.cells, HANDLE | POINTER, expose);
  };
  const write = (object: MemoryObject): void => {
    if (object.mark === mark || isImmutable(object)) return;
    object.mark = mark;
    // An unknown object that nobody has looked at is as unknown as it can be.
    const contents = object.frame ? contentsOf(state, object) : state.memory.get(object.id);
    if (!contents || contents.lifetime === "ended") return;
    if (!isUnseen(contents)) written.push(contents);
    exposeHeld(contents);
  };

  for (const value of writable) forEachHeld(value, HANDLE | POINTER, expose);
  for (const value of readable) {
    forEachHeld(value, POINTER, (atom) => {
      const contents = state.memory.get(atom.id);
      if (contents) exposeHeld(contents);
    });
  }
  if (globals) state.atProgramStart = false;
  state.isDisturbed ||= globals || writable.length + readable.length > 0;
  if (!globals && roots.size === 0) return;
  state.memoryVersion = run.nextId();
  const unknown: MemoryObject[] = [];
  state.memory.forEach(({ object, lifetime }) => {
    const { kind } = object.storage;
    if (globals && (kind === "global" || kind === "absolute" || lifetime === "shared")) write(object);
    else if (kind === "unknown") unknown.push(object);
  });
  for (const object of unknown) if (object.isReachedThrough(roots)) write(object);
  run.charge(state.memory.size + written.length * WRITE_WEIGHT);
  for (const { object, cells, extent } of written) {
    const lifetime = object.frame || object.storage.kind === "heap" ? "shared" : "private";
    const unknowns = unknownCells(state, object, object.type?.kind === "record" ? withoutScalars(cells) : cells, 0);
    state.write(new Contents(object, unknowns, undefined, undefined, extent, lifetime));
  }
}
