/** Finds the functions with which a program counts the references to its objects. */
import { type Datum, intOf, keyOfDatum } from "../../models/datum";
import { bytesOf, strongestBasis } from "../../models/join-outcomes";
import type { Count, Effects, Outcome, Stored } from "../../models/summary";
import { intKind, wrap } from "../../support/int";

/** By how much a store changes the number that was there, if that is all that it does. */
function changeBy({ at, offset, value }: Stored): number | undefined {
  const uncast = (datum: Datum): Datum => (datum.op === "cast" ? uncast(datum.left) : datum);
  const sum = uncast(value);
  if (sum.op !== "add" || sum.right.op !== "number" || sum.width === "pointer") return undefined;
  const old = uncast(sum.left);
  if (old.op !== "load" || old.offset !== offset || keyOfDatum(old.from) !== keyOfDatum(at)) return undefined;
  return Number(wrap(intOf(sum.right.value), intKind(bytesOf(sum.width, 0) * 8, true)));
}

/**
 * One that lowers a member of its argument by one, and may free the argument, gives a reference back. One that does
 * nothing but raise such a member may take one; that shows once the other is called.
 */
export function countsOf(outcomes: readonly Outcome[], { reaches }: Effects): Count[] {
  const meant = outcomes.filter(({ cases }) => strongestBasis(cases) !== "defence");
  const counts = new Map<string, Count>();
  for (const stored of meant.flatMap(({ stores }) => stores)) {
    const [{ at, offset }, change] = [stored, changeBy(stored)];
    if (at.op !== "argument" || (change !== 1 && change !== -1)) continue;
    const { position } = at;
    const isSame = (datum: Datum) => keyOfDatum(datum) === keyOfDatum(at);
    const changes = ({ stores }: Outcome) =>
      stores.some((it) => isSame(it.at) && it.offset === offset && changeBy(it) === change);
    const frees = ({ releases }: Outcome) => releases.some(({ what }) => isSame(what));
    const isReleased = reaches.some((reach) => reach.root === position && reach.isReleased);
    const isCount =
      change > 0
        ? meant.every(changes)
        : isReleased && meant.some(frees) && meant.every((it) => changes(it) || frees(it));
    if (isCount) counts.set(`${position} ${offset}`, { position, offset, action: change > 0 ? "take" : "give" });
  }
  return [...counts.values()];
}
