import type { Path } from "../../engine/path";
import { defineTable } from "../../engine/tables";
import { flagsOf, forEachAtom, isTerm, TAINTED, type Value } from "../../engine/values/value";

/** The atoms that one of the user's filters has vouched for. An atom's own flags never change. */
const vetted = defineTable<true>({ name: "vetted input", summary: () => "vetted" });

export function isTainted(path: Path, value: Value): boolean {
  if (!(flagsOf(value) & TAINTED)) return false;
  if (!isTerm(value)) return true;
  let found = false;
  forEachAtom(value, (atom) => (found ||= (atom.flags & TAINTED) !== 0 && !path.get(vetted, atom)));
  return found;
}

export function vouchFor(path: Path, value: Value): void {
  if (isTerm(value)) forEachAtom(value, (atom) => atom.flags & TAINTED && path.set(vetted, atom, true));
}
