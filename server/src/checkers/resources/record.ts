/** The states of a resource, of whatever kind, and which steps between them are faults. */
import type { Path } from "../../engine/path";
import type { Sym, Term } from "../../engine/solver/terms";
import { POINTER } from "../../engine/values/value";
import type { HoldAction } from "../../models/model";
import type { ResourceKind } from "../../models/resource-kinds";
import type { Deed } from "./deeds";

/**
 * A block or a handle is `held` from the start, and `gone` once it is released. A hold is `idle` between its uses, and
 * `gone` once it is destroyed.
 */
export type ResourceState = "idle" | "held" | "shared" | "gone";

export type Fault =
  "use after release" | "second release" | "second take" | "second initialization" | "destroyed in use";

export const isHeldIn = (state: ResourceState): boolean => state === "held" || state === "shared";

export const STATE_AFTER: Readonly<Record<HoldAction, ResourceState>> = {
  initialize: "idle",
  take: "held",
  share: "shared",
  give: "idle",
  destroy: "gone",
};

/** What is wrong with doing this in that state. With `nests`, a hold may be taken and given any number of times. */
export function faultOf(
  state: ResourceState,
  action: HoldAction | "release" | "use",
  nests = false,
): Fault | undefined {
  if (state === "gone") {
    return action === "initialize" ? undefined : action === "release" ? "second release" : "use after release";
  }
  switch (action) {
    case "take":
    case "share":
      return isHeldIn(state) && !nests && !(action === "share" && state === "shared") ? "second take" : undefined;
    case "give":
      return isHeldIn(state) || nests ? undefined : "second release";
    case "destroy":
      return isHeldIn(state) ? "destroyed in use" : undefined;
    case "initialize":
      return "second initialization";
    case "use":
    case "release":
      return undefined;
  }
}

/** A call of `realloc`, which has freed the block unless its result is null. */
export interface Resize {
  readonly result: Sym;
  readonly size: Term | undefined;
  readonly call: Deed;
}

/** What a path knows of a block or a handle. */
export interface Resource {
  readonly kind: ResourceKind;
  /** Undefined if it came from where the analysis cannot see. Its kind is then only what some call took it for. */
  readonly acquired: Deed | undefined;
  /** Whether this path must release it or hand it on. */
  readonly isOwned: boolean;
  /** It exists only if this holds: the status of `asprintf` or `pipe`. */
  readonly onlyIf: Term;
  readonly released: Deed | undefined;
  /** What the releasing call returned, where programs repeat one that fails. */
  readonly status: Term | undefined;
  /** Its releaser keeps it alive, so that it may still be used. */
  readonly isHandedOver: boolean;
  /** The resource that is released along with it. */
  readonly underlying: Sym | undefined;
  /** The resource that has taken it over, unless that is null: the stream of `fdopen`. */
  readonly adopter?: Sym;
  /** The bytes of a mapping. */
  readonly size: Term | undefined;
  /** A block of no bytes. */
  readonly isEmpty: boolean;
  /** The program has gone back from inside the block by a computed amount, as to a header whose size varies. */
  readonly isRewound: boolean;
  readonly resize: Resize | undefined;
}

/** Whether it is this path's to release now. */
export function isOwed(path: Path, { isOwned, adopter }: Resource): boolean {
  return isOwned && (!adopter || path.mustBeZero(adopter));
}

export function foreign(kind: ResourceKind): Resource {
  return {
    kind,
    acquired: undefined,
    isOwned: false,
    onlyIf: 1,
    released: undefined,
    status: undefined,
    isHandedOver: false,
    underlying: undefined,
    size: undefined,
    isEmpty: false,
    isRewound: false,
    resize: undefined,
  };
}

/** The condition under which the value names a resource, and is not the mark of a failure. */
export function validity(path: Path, { invalid }: ResourceKind, handle: Sym): Term {
  switch (invalid) {
    case "zero":
      return handle;
    case "negative":
      return path.compare("ge", handle, 0);
    case "minusOne":
      return handle.flags & POINTER && path.mustBeZero(handle) ? 0 : path.compare("ne", handle, -1);
    case "none":
      return 1;
  }
}

/** That condition as C text. */
export function validityTest({ invalid }: ResourceKind, handle: Sym, variable: string): string | undefined {
  const isPointer = (handle.flags & POINTER) !== 0;
  const tests = {
    zero: isPointer ? "!= NULL" : "!= 0",
    negative: ">= 0",
    minusOne: isPointer ? "!= (void *)-1" : "!= -1",
    none: undefined,
  };
  return tests[invalid] && `${variable} ${tests[invalid]}`;
}

/**
 * The call that released it, unless the path knows that there was nothing to release, or that it must try again.
 * A `realloc` counts as having succeeded until the path knows better.
 */
export function releaseOf(path: Path, key: Sym, { kind, released, status, resize }: Resource): Deed | undefined {
  const deed = released ?? (resize && !path.mustBeZero(resize.result) ? resize.call : undefined);
  if (!deed || path.truth(validity(path, kind, key)) === false) return undefined;
  return status !== undefined && path.truth(status) ? undefined : deed;
}
