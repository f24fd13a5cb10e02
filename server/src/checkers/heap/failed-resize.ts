/** `p = realloc(p, n)`: the old block's last pointer is gone before the path knows whether the call failed. */
import type { Repair } from "../../../../shared/report";
import type { Path } from "../../engine/path";
import type { Sym, Term } from "../../engine/solver/terms";
import { defineSlot } from "../../engine/tables";
import { returnShapeOf } from "../repairs";
import type { Deed } from "../resources/deeds";
import { mallocCheck } from "./checks";

interface Attempt {
  readonly result: Sym;
  readonly size: Term | undefined;
  readonly call: Deed;
}

interface Orphan extends Attempt {
  readonly block: Sym;
  /** The text of the place that was overwritten. */
  readonly place: string | undefined;
}

const NONE: readonly Orphan[] = [];
const orphans = defineSlot("orphans of realloc", NONE, (all) => all.map(({ block }) => block.id).join());

/** A `realloc` in a wrapper that has returned counts as the call of the wrapper. */
function seenFrom(path: Path, deed: Deed): Deed {
  let { frame, site, by } = deed;
  while (!frame.encloses(path.frame)) [frame, site, by] = [frame.parent!, frame.call!.site, frame.fn.ref.name];
  return { frame, site, by };
}

export function awaitOutcome(path: Path, block: Sym, attempt: Attempt, place: string | undefined): void {
  if (path.truth(attempt.result) === true) return;
  const others = path.getSlot(orphans).filter(({ result }) => result !== attempt.result && path.truth(result) !== true);
  path.setSlot(orphans, [...others, { ...attempt, call: seenFrom(path, attempt.call), block, place }]);
}

function temporaryRepair(path: Path, { frame, site, by }: Deed): Repair | undefined {
  const at = frame === path.frame && by.startsWith("realloc") ? path.rangeOf(site) : undefined;
  return at && { kind: "realloc-temporary", at, returns: returnShapeOf(frame.fn) };
}

/**
 * Reports the blocks whose `realloc` the program has found to fail, and has gone on from. It runs at a return, and
 * when the path loses a `result`, since from then on it may be merged with the one on which the call succeeded.
 */
export function settleOrphans(path: Path, lostResult?: Sym): void {
  const all = path.getSlot(orphans);
  if (all.length === 0) return;
  const waiting = all.filter(({ call, result }) => call.frame !== path.frame || (lostResult && result !== lostResult));
  if (waiting.length === all.length) return;
  path.setSlot(orphans, waiting);
  for (const orphan of all) {
    const { block, result, size, call, place } = orphan;
    if (waiting.includes(orphan) || !path.mustBeZero(result) || path.mustBeZero(block)) continue;
    if (size !== undefined && path.mustBeZero(size)) continue;
    const pointer = place ? `\`${place}\`` : "the only pointer to it";
    path.report(`The old block is leaked when \`${call.by}\` fails, since the null result overwrites ${pointer}`, {
      check: mallocCheck,
      title: "Memory leak",
      cwe: 401,
      site: call.site,
      origin: call,
      subject: block,
      unlessExiting: true,
      repair: temporaryRepair(path, call),
    });
  }
}
