/** The repair that leaves a function early, and so must release all that the function holds. */
import type { Release, Repair } from "../../../shared/report";
import type { Path } from "../engine/path";
import type { Sym } from "../engine/solver/terms";
import type { Site } from "../ir/ir";
import { blocks } from "./heap/blocks";
import { returnShapeOf } from "./repairs";
import { handles } from "./resources/handles";
import { heldLocks } from "./resources/lock-state";
import type { Deed, Releaser } from "./resources/ownership";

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
  const release = (key: Sym, releaser: Releaser | undefined, guard?: (variable: string) => string) => {
    const variable = path.variableHolding(key)?.name;
    if (!variable || !releaser) return undefined;
    return { call: `${releaser.name}(${variable})`, variable, header: releaser.header, guard: guard?.(variable) };
  };
  const memory = path
    .entries(blocks)
    .filter(([key, block]) => block.isOwned && !block.resize && isOurs(block.allocated) && !path.mustBeZero(key))
    .map(([key, { family }]) => release(key, family?.releasers[0]));
  const files = path.entries(handles).flatMap(([key, { kind, isOwned, opened }]) => {
    const isValid = isOwned && isOurs(opened) && path.truth(kind.isValid(path, key));
    return isValid === false ? [] : [release(key, kind.closer, isValid ? undefined : (name) => kind.guard(name))];
  });
  const locks = heldLocks(path)
    .filter(({ deed }) => isOurs(deed))
    .map(({ deed, argument }) => {
      const [family, text] = [/^(.*_)[a-z]*lock$/.exec(deed.by)?.[1], path.spell(argument)];
      if (!family || !text || deed.frame !== path.frame) return undefined;
      return { call: `${family}unlock(${text})`, variable: text.replace(/^&/, "") };
    });
  return [...locks, ...files, ...memory].reverse();
}
