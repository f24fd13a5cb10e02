/** Whether input is free to bring a fault about. */
import type { Location } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Sym, Term } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { meaningOf } from "../../engine/values/atoms";
import { flagsOf, forEachAtom, TAINTED } from "../../engine/values/value";
import { hasUnknownLimit } from "../core/input";
import { genericTaint } from "./checks";
import { isTainted } from "./tainted";

/** The length that the program last asked for, of the input in each object. */
const measured = defineTable<Term>({ name: "measured input", summary: () => "measured" });

export function rememberLength(path: Path, { object }: Location, length: Term): void {
  if (!(flagsOf(length) & TAINTED) || !path.settings.isEnabled(genericTaint)) return;
  const earlier = path.get(measured, object.address);
  if (earlier === undefined || !path.wasTested(earlier)) path.set(measured, object.address, length);
}

export function isFree(path: Path, atom: Sym): boolean {
  if (!(atom.flags & TAINTED)) return false;
  const meaning = meaningOf(atom);
  if (meaning.kind !== "length") return true;
  const { address, storage } = meaning.object;
  // A part of a larger input, such as a match, is no longer than the whole, of which nothing is known here.
  if (storage.kind === "unknown" && !(address.flags & TAINTED)) return false;
  // A write makes the engine forget a length, but input that was checked and then trimmed is still short enough.
  const earlier = path.get(measured, address);
  return earlier === undefined || earlier === atom || !path.wasTested(earlier);
}

/** An unknown beside the input, or a limit that we do not know, may well be what prevents the fault. */
export function isUpToInput(path: Path, fault: Term): boolean {
  if (!isTainted(path, fault) || !path.settings.isEnabled(genericTaint)) return false;
  let isAllFree = true;
  forEachAtom(fault, (atom) => (isAllFree &&= isFree(path, atom)));
  return isAllFree && !hasUnknownLimit(path, fault) && path.canBe(fault, true);
}
