/** Chooses, for each function that a header defines, the one unit of a program in which it is analyzed. */
import path from "node:path";
import { foldersAbove, isInside } from "../files/folders";
import type { FilePlan } from "../planning/planner";
import type { UnitRecipe } from "../planning/unit-recipe";
import type { OutlinedUnit } from "./link-units";

/** A file whose analysis may take on the functions of its headers, in one of its units. */
export interface Claimant extends OutlinedUnit {
  readonly plan: FilePlan;
}

/** A library's headers are often found by a plain `-I`, so it is their place that tells them from the project's. */
export function isOwnHeader(header: string, { focus, surroundings }: FilePlan, unit: UnitRecipe): boolean {
  const { database, policy } = surroundings;
  const folder = path.dirname(focus);
  const top = database && foldersAbove(folder).find((above) => isInside(above, database.file));
  const holds = (place: string) => isInside(place, header);
  const isInstalled = unit.options.includeDirectories.some(
    (each) => each.kind === "system" && holds(each.path) && !isInside(each.path, focus),
  );
  return !isInstalled && [...policy.projectRoots, path.dirname(folder), top ?? folder].some(holds);
}

const isHeader = ({ plan, unit }: Claimant) => plan.focus !== unit.file;

/** A header that is analyzed by name goes first. Then come the units that show their configuration best. */
function byClaim(a: Claimant, b: Claimant): number {
  const rank = (claimant: Claimant) => (isHeader(claimant) ? 0 : claimant.unit.isRepeated ? 1 : 2);
  return rank(a) - rank(b) || (`${a.plan.focus}\0${a.unit.id}` < `${b.plan.focus}\0${b.unit.id}` ? -1 : 1);
}

/** By the id of a unit: the names of the functions that are analyzed in it, beside those of its own file. */
export function shareHeaderFunctions(
  claimants: readonly Claimant[],
  isWanted: (header: string) => boolean,
): Map<string, string[]> {
  const taken = new Set<string>();
  const shares = new Map<string, string[]>();
  for (const claimant of claimants.toSorted(byClaim)) {
    const { plan, unit, outline } = claimant;
    const mayTake = (header: string) =>
      isHeader(claimant) ? header === plan.focus : isWanted(header) && isOwnHeader(header, plan, unit);
    const share = Object.entries(outline.facts.headerFunctions).flatMap(([header, entries]) => {
      const free = entries.filter(({ name, line }) => !taken.has(`${name} ${line} ${header}`));
      if (free.length === 0 || !mayTake(header)) return [];
      for (const { name, line } of free) taken.add(`${name} ${line} ${header}`);
      return free.map(({ name }) => name);
    });
    if (share.length > 0 && !isHeader(claimant)) shares.set(unit.id, share);
  }
  return shares;
}
