/** What is particular to losing a heap block: it may have been resized, or be held from within. */
import type { Loss, Path } from "../../engine/path";
import type { Sym } from "../../engine/solver/terms";
import type { Resource } from "../resources/record";
import { awaitOutcome, settleOrphans } from "./failed-resize";
import { isHeldFromWithin } from "./inner-pointers";

/** `checkLeak` is called unless the block's loss is no leak, or not yet known to be one. */
export function loseBlock(
  path: Path,
  address: Sym,
  block: Resource,
  loss: Loss,
  checkLeak: (path: Path, key: Sym, resource: Resource, loss: Loss) => void,
): void {
  settleOrphans(path, address);
  if (isHeldFromWithin(path, address)) return;
  if (mayLeak(path, address, block, loss)) checkLeak(path, address, block, loss);
  // What it held would keep paths apart that are otherwise the same.
  path.discard(path.locate(address)!.object);
}

function mayLeak(path: Path, address: Sym, { acquired, resize, isEmpty }: Resource, loss: Loss): boolean {
  if (!acquired || path.mustBeZero(address)) return false;
  if (resize && !path.mustBeZero(resize.result)) {
    if (loss.how === "overwrite") awaitOutcome(path, address, resize, loss.place ?? loss.variable);
    return false;
  }
  // A null from `realloc(p, 0)` may mean that it freed the block. Otherwise, a size that a test has since shown to be
  // zero marks a state that the program is never in, as with `if (!s->size) init(s)` run twice.
  const size = resize ? resize.size : path.extent(path.locate(address)!.object);
  return size === undefined || isEmpty || !path.mustBeZero(size);
}
