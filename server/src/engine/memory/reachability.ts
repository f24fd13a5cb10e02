/** Which atoms a path can still get at. */
import { Sym } from "../solver/terms";
import { liveRegistersAfter } from "../state/code";
import type { State } from "../state/state";
import { forEachSourceAtom, meaningOf } from "../values/atoms";
import { Aggregate, HANDLE, POINTER, type Value } from "../values/value";
import { type Cell, Repeated } from "./cells";
import type { Contents } from "./contents";
import { forEachHeld, forEachHeldInCells } from "./escape";
import { Origin } from "./origin";

/** Visits the values of the variables in scope and of the temporaries that will still be read, in every frame. */
function forEachRoot(state: State, visit: (value: Value) => void): void {
  for (let at: State | State["caller"] = state; at; at = at.caller) {
    const { registers, frame, block, index } = at;
    const { slots } = frame.code;
    for (let slot = frame.fn.registerLocals.length - 1; slot >= 0; slot--) visit(registers[slot]!);
    for (const register of liveRegistersAfter(frame.code, block, index)) visit(registers[slots[register]!]!);
  }
  // An argument is the caller's until the call is over, so that its loss is reported there.
  for (let at = state.caller; at; at = at.caller) for (const { value } of at.event.args) visit(value);
  if (state.returned !== undefined) visit(state.returned);
}

/** Those of `handles` that nothing holds any more. */
export function unreachableHandles(state: State, handles: readonly Sym[]): Sym[] {
  const mark = state.run.nextId();
  const queue: Sym[] = [];
  const reach = (atom: Sym): void => {
    if (atom.mark === mark) return;
    atom.mark = mark;
    queue.push(atom);
  };
  const reachContents = (contents: Contents | undefined): void => {
    if (contents && contents.flags & (HANDLE | POINTER)) forEachHeldInCells(contents.cells, HANDLE | POINTER, reach);
  };
  forEachRoot(state, (value) => forEachHeld(value, HANDLE | POINTER, reach));
  if (handles.every((handle) => handle.mark === mark)) return [];
  state.memory.forEach((contents) => {
    if (contents.object.storage.kind !== "heap" || contents.lifetime === "shared") reachContents(contents);
  });
  for (let atom = queue.pop(); atom; atom = queue.pop()) reachContents(state.memory.get(atom.id));
  return handles.filter((handle) => handle.mark !== mark);
}

export interface Liveness {
  readonly isLive: (atom: Sym) => boolean;
  readonly contents: readonly Contents[];
}

/** What the rest of the path can observe, starting from `roots` and from the variables in memory. */
export function liveness(state: State, roots: (visit: (value: Value) => void) => void): Liveness {
  const mark = state.run.nextId();
  const markAtom = (atom: Sym): void => void (atom.mark = mark);
  const markCells = (cells: readonly Cell[]): void => {
    for (const { source } of cells) {
      if (source instanceof Sym) forEachSourceAtom(source, markAtom);
      else if (source instanceof Origin) source.mark = mark;
      else if (source instanceof Repeated) forEachSourceAtom(source.byte, markAtom);
    }
  };
  const isOriginLive = (origin: Origin): boolean =>
    origin.mark === mark || (origin.parent !== undefined && isOriginLive(origin.parent) && isTermLive(origin.index!));
  const isLive = (atom: Sym): boolean => {
    if (atom.mark === mark) return true;
    const meaning = meaningOf(atom);
    if (meaning.kind === "content") return isOriginLive(meaning.origin);
    if (meaning.kind === "derived")
      return meaning.operands.every((value) => !(value instanceof Sym) || isTermLive(value));
    return meaning.kind === "length" && meaning.object.mark === mark;
  };
  const isTermLive = (term: Value): boolean =>
    !(term instanceof Sym) || (term.op === "atom" ? isLive(term) : isTermLive(term.left) && isTermLive(term.right));

  roots((value) => (value instanceof Aggregate ? markCells(value.cells) : forEachSourceAtom(value, markAtom)));
  const contents: Contents[] = [];
  let waiting: Contents[] = [];
  state.memory.forEach((entry) => void waiting.push(entry));
  for (let before = -1; contents.length > before;) {
    before = contents.length;
    waiting = waiting.filter((entry) => {
      const { object } = entry;
      const isVariable = object.storage.kind !== "unknown" && object.storage.kind !== "heap";
      if (!isVariable && !isTermLive(object.address)) return true;
      object.mark = mark;
      contents.push(entry);
      markCells(entry.cells);
      if (entry.mixed) entry.mixed.mark = mark;
      if (entry.view) markCells(entry.view.cells);
      if (entry.extent !== undefined) forEachSourceAtom(entry.extent, markAtom);
      if (entry.text) forEachSourceAtom(entry.text.length, markAtom);
      return false;
    });
  }
  return { isLive, contents };
}

/** Whether anything that will still be read holds this atom. */
export function isObservable(state: State, atom: Sym): boolean {
  return liveness(state, (visit) => {
    for (let at: State | State["caller"] = state; at; at = at.caller) {
      const { code } = at.frame;
      for (const register of liveRegistersAfter(code, at.block, at.index)) visit(at.registers[code.slots[register]!]!);
    }
    if (state.returned !== undefined) visit(state.returned);
  }).isLive(atom);
}
