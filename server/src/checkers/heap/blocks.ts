/** The state of each heap block, by its address. */
import type { Loss, Path } from "../../engine/path";
import type { Sym, Term } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { type Deed, type Releaser, reportLeak } from "../resources/ownership";
import { mallocCheck } from "./checks";
import { awaitOutcome, settleOrphans } from "./failed-resize";
import { isHeldFromWithin } from "./inner-pointers";

/** Allocators and the functions that release their blocks. Families are told apart by name. */
export interface Family {
  readonly name: string;
  /** The usual one comes first. */
  readonly releasers: readonly Releaser[];
}

export const MALLOC: Family = { name: "malloc", releasers: [{ name: "free", header: "stdlib.h" }] };

/** A call of `realloc`, which has freed the block unless its result is null. */
export interface Resize {
  readonly result: Sym;
  readonly size: Term | undefined;
  readonly call: Deed;
}

export interface Block {
  /** Both are undefined for a block that came from where the analysis cannot see. */
  readonly allocated: Deed | undefined;
  readonly family: Family | undefined;
  /** Whether this path must release it or hand it on. */
  readonly isOwned: boolean;
  /** The block exists only if this holds: the status of `asprintf` or `posix_memalign`. */
  readonly onlyIf: Term;
  readonly isEmpty: boolean;
  readonly released: Deed | undefined;
  /** Its releaser keeps it alive, so that it may still be used. */
  readonly isHeld: boolean;
  /** The program has gone back from inside it by a computed amount, as to a header whose size varies. */
  readonly isRewound: boolean;
  readonly resize: Resize | undefined;
}

export const FOREIGN_BLOCK: Block = {
  allocated: undefined,
  family: undefined,
  isOwned: false,
  onlyIf: 1,
  isEmpty: false,
  released: undefined,
  isHeld: false,
  isRewound: false,
  resize: undefined,
};

export const blocks = defineTable<Block>({
  name: "heap",
  summary({ released, isHeld, isOwned, resize }) {
    if (released) return isHeld ? "handed over" : "freed";
    return `${isOwned ? "allocated" : "escaped"}${resize ? `, resized to #${resize.result.id}` : ""}`;
  },
  owes: (block) => block.isOwned,
  escaped: (block) => (block.isOwned ? { ...block, isOwned: false } : block),
  lost(path, address, block, loss) {
    settleOrphans(path, address);
    checkLeak(path, address, block, loss);
    // What it held would keep paths apart that are otherwise the same.
    if (!isHeldFromWithin(path, address)) path.discard(path.locate(address)!.object);
  },
});

/** The call that released the block. A `realloc` counts as having succeeded until the path knows better. */
export function releaseOf(path: Path, block: Block): Deed | undefined {
  return block.released ?? (block.resize && !path.mustBeZero(block.resize.result) ? block.resize.call : undefined);
}

function checkLeak(path: Path, address: Sym, block: Block, loss: Loss): void {
  const { allocated, resize } = block;
  if (!allocated || path.mustBeZero(address) || path.truth(block.onlyIf) === false) return;
  if (resize && !path.mustBeZero(resize.result)) {
    if (loss.how === "overwrite") awaitOutcome(path, address, resize, loss.place ?? loss.variable);
    return;
  }
  // A null from `realloc(p, 0)` may mean that it freed the block. Otherwise, a size that a test has since shown to be
  // zero marks a state that the program is never in, as with `if (!s->size) init(s)` run twice.
  const size = resize ? resize.size : path.extent(path.locate(address)!.object);
  if (size !== undefined && !block.isEmpty && path.mustBeZero(size)) return;
  if (isHeldFromWithin(path, address)) return;
  reportLeak(path, address, loss, {
    check: mallocCheck,
    title: "Memory leak",
    cwe: 401,
    what: `The memory that \`${allocated.by}\` allocated on ${path.lineOf(allocated)}`,
    origin: allocated,
    releaser: resize ? undefined : block.family?.releasers[0],
  });
}
