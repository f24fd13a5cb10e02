/** Hashes by which paths that meet at a block are compared. */
import { liveness } from "../memory/reachability";
import { Sym } from "../solver/terms";
import { liveRegistersAfter } from "../state/code";
import type { Caller, State } from "../state/state";
import { meaningOf } from "../values/atoms";
import { Aggregate, HANDLE, hashOf, INHERITED, mix, type Value } from "../values/value";

function forEachLive(state: State, visit: (value: Value) => void): void {
  for (let at: State | Caller | undefined = state; at; at = at.caller) {
    const { registers } = at;
    const { code } = at.frame;
    for (const register of liveRegistersAfter(code, at.block, at.index)) visit(registers[code.slots[register]!]!);
  }
}

/**
 * Covers what is concrete in the state: constants, nulls, undefined values and the checkers' records. Paths with
 * different sketches are likely to meet different bugs. It is cheap, and equal for paths of equal identity.
 */
export function sketchOf(state: State): number {
  const { constraints } = state;
  let hash = mix(state.memorySketch ^ state.tables.hash, (state.isWeak ? 1 : 0) + (state.held ? 2 : 0));
  forEachLive(state, (value) => {
    if (value instanceof Sym) {
      const isZero = value.min <= 0 && value.size <= 2 && constraints.roughly(value).constant === 0;
      hash = mix(hash, isZero ? 1 : 2 + (value.flags & (HANDLE | INHERITED)) + state.tables.passiveHashOf(value));
    } else {
      hash = mix(hash, value === 0 ? 1 : value instanceof Aggregate ? 2 : hashOf(value));
    }
  });
  return hash;
}

/** Covers all that the rest of the path can observe. */
export function identityOf(state: State): number {
  let hash = state.atProgramStart ? 1 : 0;
  const roots = (visit: (value: Value) => void): void => {
    forEachLive(state, (value) => {
      hash = mix(hash, hashOf(value));
      visit(value);
    });
    // A variable that is never read again still decides where a leak is reported, and whether there is one.
    if (state.tables.owing > 0) {
      for (let at: State | Caller | undefined = state; at; at = at.caller) {
        for (let i = at.frame.fn.registerLocals.length - 1; i >= 0; i--) {
          const value = at.registers[i]!;
          if (value instanceof Sym && value.flags & HANDLE) {
            visit(value);
            hash = mix(hash, value.id);
          }
        }
      }
    }
  };
  const { isLive, contents } = liveness(state, roots);
  // A handle that was stored through a pointer is the caller's, also once that pointer is never read again.
  if (state.tables.owing > 0) {
    state.memory.forEach((entry) => {
      if (entry.flags & HANDLE && entry.object.storage.kind === "unknown" && !contents.includes(entry))
        hash = (hash + entry.hash) | 0;
    });
  }
  if (state.run.summarizing) {
    const known = state.constraints.liveHash(isLive);
    return mix(mix(hash, known), effectsHash(state, roots));
  }
  for (const entry of contents) if (entry !== entry.object.initial) hash = (hash + entry.hash) | 0;
  if (state.held) hash = mix(hash, state.held.finding.site.at);
  return mix(hash + state.tables.passiveHash(isLive), state.constraints.liveHash(isLive));
}

/** While a summary is made, all that has been done to the arguments can be observed: by the caller. */
function effectsHash(state: State, roots: (visit: (value: Value) => void) => void): number {
  const { isLive, contents } = liveness(state, (visit) => {
    roots(visit);
    state.run.parameters.forEach(visit);
  });
  // What is known of the caller's own values only selects the path, and is given up where paths merge.
  const isLeftBehind = (atom: Sym) =>
    isLive(atom) && meaningOf(atom).kind !== "parameter" && meaningOf(atom).kind !== "content";
  let hash = mix(
    state.tables.passiveHash(isLive) + (state.isDisturbed ? 1 : 0),
    state.constraints.liveHash(isLeftBehind),
  );
  for (const entry of contents) {
    if (entry !== entry.object.initial && entry !== state.run.laterContents.get(entry.object))
      hash = (hash + entry.hash) | 0;
  }
  return hash;
}
