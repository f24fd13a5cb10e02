/** What a path knows of locks. */
import type { Check } from "../../engine/declaration";
import type { Path } from "../../engine/path";
import type { Sym, Term } from "../../engine/solver/terms";
import { defineSlot } from "../../engine/tables";
import type { Expression } from "../../engine/values/value";
import type { Call } from "../../ir/ir";
import type { Deed } from "./ownership";

/** The last thing that was done to a lock. */
export interface Lock {
  readonly address: Sym;
  readonly argument: Expression;
  readonly check: Check;
  readonly state: "initialized" | "held" | "shared" | "released" | "destroyed";
  readonly deed: Deed;
  readonly instruction: Call;
  /** The call had its effect only if this is zero. Until it is tested, only a `try` is taken to have failed. */
  readonly status: Term;
  readonly isTry: boolean;
  readonly isRecursive: boolean;
  /** False once code that was not followed may have changed it. */
  readonly isSure: boolean;
  /** What holds if the call failed, and again when a nested hold is released. */
  readonly previous: Lock | undefined;
}

const NONE: readonly Lock[] = [];

/** In the order of their last use. A lock at rest does not tell paths apart, or few would ever merge. */
export const locks = defineSlot("locks", NONE, (all) =>
  all.flatMap(({ address, state }) => (state === "released" ? [] : `${address.id} ${state}`)).join(),
);

/** The record that is in force, given what the path has learnt of the calls' results. */
export function settled(path: Path, lock: Lock | undefined): Lock | undefined {
  if (!lock) return undefined;
  const hasFailed = path.truth(lock.status);
  if (hasFailed) return settled(path, lock.previous);
  return hasFailed === undefined && lock.isTry ? { ...lock, isSure: false } : lock;
}

export function lockAt(path: Path, address: Sym): Lock | undefined {
  return settled(
    path,
    path.getSlot(locks).find((lock) => lock.address === address),
  );
}

export function isHeld(lock: Lock | undefined): lock is Lock & { readonly state: "held" | "shared" } {
  return lock?.state === "held" || lock?.state === "shared";
}

export function heldLocks(path: Path): Lock[] {
  return path
    .getSlot(locks)
    .map((lock) => settled(path, lock))
    .filter(isHeld);
}

export function remember(path: Path, lock: Lock): void {
  path.setSlot(locks, [...path.getSlot(locks).filter(({ address }) => address !== lock.address), lock]);
}
