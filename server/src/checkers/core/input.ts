/** Values that an outsider or chance chooses, so that whatever they can be, they will be. */
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { flagsOf, forEachAtom, RANDOM, TAINTED, type Value } from "../../engine/values/value";
import { subtract } from "../../support/int";
import { isTainted } from "../taint/tainted";

/** Each strict comparison with an unknown takes one off a range. This many in a row are recognized. */
const LONGEST_CHAIN = 4;

export function isChosen(path: Path, value: Value): boolean {
  return (flagsOf(value) & RANDOM) !== 0 || isTainted(path, value);
}

/** Completes "`n` …". */
export function whoChooses(value: Value): string {
  return flagsOf(value) & TAINTED ? "comes from input" : "is random";
}

/** Whether the code has held the value below some limit that we do not know, as `i < count` does. */
export function hasUnknownLimit(path: Path, value: Term): boolean {
  let found = false;
  forEachAtom(value, (atom) => {
    if (!isChosen(path, atom) || atom.max < 2 ** 15 - 1) return;
    const max = path.max(atom);
    found ||= [atom.max, atom.kind.max].some((top) => max < atom.max && subtract(top, max) <= LONGEST_CHAIN);
  });
  return found;
}
