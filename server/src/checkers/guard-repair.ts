/** The repair that leaves a function early, and so must release all that the function holds. */
import type { Release, Repair } from "../../../shared/report";
import type { Path } from "../engine/path";
import type { Sym } from "../engine/solver/terms";
import type { Site } from "../ir/ir";
import type { Releaser } from "../models/resource-kinds";
import { returnShapeOf } from "./repairs";
import type { Deed } from "./resources/deeds";
import { plainReleaser } from "./resources/faults";
import { heldLocks } from "./resources/holds";
import { isOwed, validity, validityTest } from "./resources/record";
import { resources } from "./resources/table";

type Guard = Extract<Repair, { kind: "guard" }>;

/** Leaves the current function before the current instruction if `subject` is null or zero. */
export function guardRepair(path: Path, subject: Site | undefined, against: Guard["against"]): Repair | undefined {
  const at = path.rangeOf(path.instruction.site);
  const text = subject && path.rangeOf(subject) && path.spell(subject);
  if (!at || !text) return undefined;
  const cleanup = releasesOwed(path).filter((release) => against === "zero" || release?.variable !== text);
  // A repair that left something behind would trade this bug for a leak.
  if (!cleanup.every((release) => release !== undefined)) return undefined;
  return { kind: "guard", at, subject: text, against, returns: returnShapeOf(path.frame.fn), cleanup };
}

/** One for each resource that the current call has acquired and still holds; undefined if it cannot be written. */
function releasesOwed(path: Path): (Release | undefined)[] {
  const isOurs = (deed: Deed | undefined) => deed !== undefined && path.frame.encloses(deed.frame);
  const release = (key: Sym, releaser: Releaser | undefined, guard?: (variable: string) => string | undefined) => {
    const variable = path.variableHolding(key)?.name;
    if (!variable || !releaser) return undefined;
    return { call: `${releaser.name}(${variable})`, variable, header: releaser.header, guard: guard?.(variable) };
  };
  const owed = path.entries(resources).flatMap(([key, resource]) => {
    const { kind, acquired, resize } = resource;
    const isValid = isOwed(path, resource) && !resize && isOurs(acquired) && path.truth(validity(path, kind, key));
    const guard = isValid || kind.form === "block" ? undefined : (name: string) => validityTest(kind, key, name);
    return isValid === false ? [] : [{ form: kind.form, release: release(key, plainReleaser(resource), guard) }];
  });
  const [files, memory] = ["handle", "block"].map((wanted) =>
    owed.flatMap(({ form, release }) => (form === wanted ? [release] : [])),
  );
  const locks = heldLocks(path)
    .filter(({ deed }) => isOurs(deed))
    .map(({ deed, argument }) => {
      const [family, text] = [/^(.*_)[a-z]*lock$/.exec(deed.by)?.[1], path.spell(argument)];
      if (!family || !text || deed.frame !== path.frame) return undefined;
      return { call: `${family}unlock(${text})`, variable: text.replace(/^&/, "") };
    });
  return [...locks, ...files!, ...memory!].reverse();
}
