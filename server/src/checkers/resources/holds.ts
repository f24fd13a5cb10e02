/** What a path knows of locks and references, which are held and given back, and what each step does to them. */
import type { CallEvent } from "../../engine/checker";
import type { Moment, Path } from "../../engine/path";
import { Sym, type Term } from "../../engine/solver/terms";
import { defineSlot } from "../../engine/tables";
import type { Expression, Value } from "../../engine/values/value";
import type { Call } from "../../ir/ir";
import type { HoldAction } from "../../models/model";
import type { ResourceKind } from "../../models/resource-kinds";
import { checkOf } from "./checks";
import { type Deed, deedOf } from "./deeds";
import { type Fault, faultOf, isHeldIn, STATE_AFTER } from "./record";

/** The last thing that was done to a lock. */
export interface Lock {
  readonly address: Sym;
  readonly argument: Expression;
  readonly kind: ResourceKind;
  readonly action: HoldAction;
  readonly deed: Deed;
  readonly instruction: Call;
  /** The call had its effect only if this is zero. Until it is tested, only a `try` is taken to have failed. */
  readonly status: Term;
  readonly isTry: boolean;
  readonly isRecursive: boolean;
  /** How many more times the path has taken it than given it back. */
  readonly balance: number;
  /** False once code that was not followed may have changed it. */
  readonly isSure: boolean;
  /** What holds if the call failed, and again when a nested hold is released. */
  readonly previous: Lock | undefined;
}

const NONE: readonly Lock[] = [];

/** In the order of their last use. A lock at rest does not tell paths apart, or few would ever merge. */
export const locks = defineSlot("locks", NONE, (all) =>
  all
    .flatMap(({ address, action, balance }) => (action === "give" && balance === 0 ? [] : `${address.id} ${action}`))
    .join(),
);

/** The record that is in force, given what the path has learnt of the calls' results. */
export function settledLock(path: Path, lock: Lock | undefined): Lock | undefined {
  if (!lock) return undefined;
  const hasFailed = path.truth(lock.status);
  if (hasFailed) return settledLock(path, lock.previous);
  return hasFailed === undefined && lock.isTry ? { ...lock, isSure: false } : lock;
}

export function lockAt(path: Path, address: Sym): Lock | undefined {
  return settledLock(
    path,
    path.getSlot(locks).find((lock) => lock.address === address),
  );
}

export function isHeld(lock: Lock | undefined): lock is Lock & { readonly action: "take" | "share" } {
  return lock !== undefined && isHeldIn(STATE_AFTER[lock.action]);
}

export function heldLocks(path: Path): Lock[] {
  return path
    .getSlot(locks)
    .map((lock) => settledLock(path, lock))
    .filter(isHeld);
}

function remember(path: Path, lock: Lock): void {
  path.setSlot(locks, [...path.getSlot(locks).filter(({ address }) => address !== lock.address), lock]);
}

function checkUnlockOrder(path: Path, lock: Lock, given: Expression): void {
  const check = checkOf(lock.kind);
  const latest = heldLocks(path).at(-1);
  if (!latest || latest.address === lock.address || !check.options || !path.settings.option(check, "UnlockOrder"))
    return;
  path.report(
    `${path.describe(given, "A lock")} is unlocked before ${path.describe(latest.argument, "another")}, which was locked after it`,
    { check, title: "Locks released out of order", subject: latest.address },
  );
}

/** `unlock(&a->b->lock)` means the lock that was taken by that name, also once a call has made `a->b` unknown. */
function addressToUnlock(path: Path, argument: Expression): Value {
  const held = heldLocks(path);
  if (held.length === 0 || held.some(({ address }) => address === argument.value)) return argument.value;
  const text = path.spell(argument);
  const namesake = held.findLast((lock) => lock.deed.frame === path.frame && path.spell(lock.argument) === text);
  return text && namesake ? namesake.address : argument.value;
}

function participle({ verbs }: ResourceKind, action: HoldAction): string {
  const words = { initialize: "initialized", take: verbs[1], give: verbs[3], destroy: "destroyed" };
  return action === "share" ? `${verbs[1]} for reading` : words[action];
}

const FAULTS: Readonly<Record<Fault, { readonly title: string; readonly cwe: number }>> = {
  "use after release": { title: "Use of a destroyed lock", cwe: 672 },
  "second take": { title: "Double lock", cwe: 764 },
  "second release": { title: "Unlock of a lock that is not held", cwe: 765 },
  "destroyed in use": { title: "Destruction of a held lock", cwe: 667 },
  "second initialization": { title: "Second initialization of a lock", cwe: 665 },
};

/** One call's step on a hold. */
export interface HoldStep extends Pick<Lock, "argument" | "kind" | "action" | "status" | "isTry"> {
  /** For an initialization: whether it may make the lock recursive. */
  readonly isRecursive: boolean;
}

export function stepHold(path: Path, call: CallEvent, step: HoldStep, within?: Moment["within"]): void {
  const { argument, kind, action, isTry } = step;
  const address = action === "give" ? addressToUnlock(path, argument) : argument.value;
  if (!(address instanceof Sym)) return;
  const before = lockAt(path, address);
  const nests = isTry || kind.nests || before?.isRecursive;
  const fault = before?.isSure ? faultOf(STATE_AFTER[before.action], action, nests) : undefined;
  const name = path.describe(argument, `The ${kind.noun}`);
  if (before && fault) {
    const earlier = `${participle(kind, before.action)} on ${path.lineOf(before.deed)}`;
    const conflict = before.action === action ? `again, having been ${earlier}` : `after it was ${earlier}`;
    const details = { check: checkOf(kind), ...FAULTS[fault], subject: address };
    path.report(`${name} is ${participle(kind, action)} ${conflict}`, details);
  } else if (action === "give" && isHeld(before)) {
    checkUnlockOrder(path, before, argument);
  }
  if (!within) path.note(address, () => `${name} is ${participle(kind, action)}${isTry ? ", if it is free" : ""}`);

  const outer = action === "give" && isHeld(before) ? before.previous : undefined;
  if (isHeld(outer)) return remember(path, outer);
  remember(path, {
    ...step,
    address,
    deed: { ...deedOf(path, call), ...(within && { within }) },
    balance: (before?.balance ?? 0) + (action === "give" ? -1 : isHeldIn(STATE_AFTER[action]) ? 1 : 0),
    instruction: call.instruction,
    status: action === "give" ? 0 : step.status,
    isRecursive: action === "initialize" ? step.isRecursive : (before?.isRecursive ?? false),
    isSure: !fault,
    previous: fault || action === "give" ? undefined : before,
  });
}
