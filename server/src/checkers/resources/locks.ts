/** Mutexes, read-write locks and spin locks, of POSIX and of C11. */
import { type CallEvent, defineFamily } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { defineSlot, defineTable } from "../../engine/tables";
import { type Expression, FALLIBLE, type Value } from "../../engine/values/value";
import { sizeOf } from "../../frontend/types";
import type { Call } from "../../ir/ir";
import { openFlagsOf } from "../posix/open-flags";
import { constantAt, forNames, forRows, objectAt } from "./arguments";
import { keyOf } from "./handles";
import { checkHeldAtReturn } from "./held-at-return";
import { blockingCheck, c11LockCheck, pthreadLockCheck } from "./lock-checks";
import { heldLocks, isHeld, type Lock, lockAt, locks, remember } from "./lock-state";
import { deedOf } from "./ownership";

interface LockCall {
  readonly check: Check;
  readonly state: Lock["state"];
  readonly isTry?: boolean;
}

const posix = (names: string, state: Lock["state"], isTry = false) =>
  forNames<LockCall>(names.replace(/\w+/g, "pthread_$&"), { check: pthreadLockCheck, state, isTry });
const c11 = (names: string, state: Lock["state"], isTry = false) =>
  forNames<LockCall>(names, { check: c11LockCheck, state, isTry });

const LOCK_CALLS: Readonly<Record<string, LockCall>> = {
  ...posix("mutex_init rwlock_init spin_init", "initialized"),
  ...posix("mutex_lock rwlock_wrlock spin_lock", "held"),
  ...posix("mutex_trylock mutex_timedlock rwlock_trywrlock rwlock_timedwrlock spin_trylock", "held", true),
  ...posix("rwlock_rdlock", "shared"),
  ...posix("rwlock_tryrdlock rwlock_timedrdlock", "shared", true),
  ...posix("mutex_unlock rwlock_unlock spin_unlock", "released"),
  ...posix("mutex_destroy rwlock_destroy spin_destroy", "destroyed"),
  ...c11("mtx_init", "initialized"),
  ...c11("mtx_lock", "held"),
  ...c11("mtx_trylock mtx_timedlock", "held", true),
  ...c11("mtx_unlock", "released"),
  ...c11("mtx_destroy", "destroyed"),
};

const PARTICIPLES: Readonly<Record<Lock["state"], string>> = {
  initialized: "initialized",
  held: "locked",
  shared: "locked for reading",
  released: "unlocked",
  destroyed: "destroyed",
};

/** What is wrong with doing this to a lock in that state. */
function faultOf(before: Lock, { state, isTry }: LockCall): { title: string; cwe: number } | undefined {
  if (before.state === "destroyed") {
    return state === "initialized" ? undefined : { title: "Use of a destroyed lock", cwe: 672 };
  }
  switch (state) {
    case "held":
    case "shared": {
      const mayNest = isTry || before.isRecursive || (state === "shared" && before.state === "shared");
      return isHeld(before) && !mayNest ? { title: "Double lock", cwe: 764 } : undefined;
    }
    case "released":
      return isHeld(before) || before.isRecursive
        ? undefined
        : { title: "Unlock of a lock that is not held", cwe: 765 };
    case "destroyed":
      return isHeld(before) ? { title: "Destruction of a held lock", cwe: 667 } : undefined;
    case "initialized":
      return { title: "Second initialization of a lock", cwe: 665 };
  }
}

function checkUnlockOrder(path: Path, call: CallEvent, lock: Lock): void {
  const latest = heldLocks(path).at(-1);
  if (!latest || latest.address === lock.address || !path.settings.option(lock.check, "UnlockOrder")) return;
  path.report(
    `${path.describe(call.args[0], "A lock")} is unlocked before ${path.describe(latest.argument, "another")}, which was locked after it`,
    { check: lock.check, title: "Locks released out of order", subject: latest.address },
  );
}

/** Whether the second argument of an initialization may make the mutex recursive. */
function mayBeRecursive(path: Path, call: CallEvent): boolean {
  const kind = call.args[1];
  return kind !== undefined && /mutex|mtx/.test(call.name) && !path.mustBeZero(kind);
}

/** `unlock(&a->b->lock)` means the lock that was taken by that name, also once a call has made `a->b` unknown. */
function addressToUnlock(path: Path, argument: Expression): Value {
  const held = heldLocks(path);
  if (held.length === 0 || held.some(({ address }) => address === argument.value)) return argument.value;
  const text = path.spell(argument);
  const namesake = held.findLast((lock) => lock.deed.frame === path.frame && path.spell(lock.argument) === text);
  return text && namesake ? namesake.address : argument.value;
}

function evaluateLockCall(path: Path, call: CallEvent, lockCall: LockCall): false | void {
  const [argument] = call.args;
  if (argument?.type.kind !== "pointer") return false;
  const { check, state, isTry = false } = lockCall;
  const { type } = call.instruction;
  const status = type.kind === "int" ? path.freshInt(type.int, { min: 0, flags: FALLIBLE }) : 0;
  if (type.kind === "int") path.returns(status);
  const address = state === "released" ? addressToUnlock(path, argument) : argument.value;
  const at = path.locate(address);
  if (at && state === "initialized") path.overwrite(at, sizeOf(argument.type.pointee) ?? 1);
  if (!(address instanceof Sym) || !(path.settings.isEnabled(check) || path.settings.isEnabled(blockingCheck))) return;

  const before = lockAt(path, address);
  const fault = before?.isSure ? faultOf(before, lockCall) : undefined;
  const name = path.describe(argument, "The lock");
  if (before && fault) {
    const earlier = `${PARTICIPLES[before.state]} on ${path.lineOf(before.deed)}`;
    const conflict = before.state === state ? `again, having been ${earlier}` : `after it was ${earlier}`;
    path.report(`${name} is ${PARTICIPLES[state]} ${conflict}`, { check, ...fault, subject: address });
  } else if (state === "released" && isHeld(before)) {
    checkUnlockOrder(path, call, before);
  }
  path.note(address, () => `${name} is ${PARTICIPLES[state]}${isTry ? ", if it is free" : ""}`);
  const outer = state === "released" && isHeld(before) ? before.previous : undefined;
  if (isHeld(outer)) return remember(path, outer);
  remember(path, {
    address,
    argument,
    check,
    state,
    deed: deedOf(path, call),
    instruction: call.instruction,
    status: state === "released" ? 0 : status,
    isTry,
    isRecursive: state === "initialized" ? mayBeRecursive(path, call) : (before?.isRecursive ?? false),
    isSure: !fault,
    previous: fault || state === "released" ? undefined : before,
  });
}

const followed = defineSlot<Call | undefined>("last call that was followed", undefined, () => "");

/** A function that was not followed may have locked or unlocked whatever it can reach. */
function doubtLocks(path: Path, call: CallEvent): void {
  const all = path.getSlot(locks);
  if (
    all.length === 0 ||
    path.getSlot(followed) === call.instruction ||
    (call.callee?.isSystem && call.name !== "free")
  )
    return;
  const given = call.args.map((_, index) => objectAt(path, call, index));
  const isReached = ({ address }: Lock) => {
    const object = path.locate(address)?.object;
    if (object?.storage.kind === "global")
      return call.body !== undefined || object.storage.global.linkage === "external" || given.includes(object);
    return given.some((root) => root && (root === object || object?.isReachedThrough(new Set([root]))));
  };
  const releases = /unlock|release|free/i.test(call.name);
  path.setSlot(
    locks,
    all.flatMap((lock) => (!isReached(lock) ? lock : releases ? [] : { ...lock, isSure: false, previous: undefined })),
  );
}

const nonBlocking = defineTable<true>({ name: "non-blocking descriptors", summary: () => "does not block" });

function noteOpenFlags(index: number) {
  return (path: Path, call: CallEvent, result: Value | undefined): void => {
    const descriptor = keyOf(result);
    const flags = constantAt(path, call, index) ?? 0;
    if (descriptor && flags & openFlagsOf(path).nonBlocking) path.set(nonBlocking, descriptor, true);
  };
}

function checkBlocking(path: Path, call: CallEvent): void {
  const lock = heldLocks(path).findLast(
    ({ state, isTry, status }) => state === "held" && (!isTry || path.mustBeZero(status)),
  );
  if (!lock) return;
  const descriptor = keyOf(call.args[0]?.value);
  if (descriptor && path.get(nonBlocking, descriptor)) return;
  if (call.name.startsWith("recv") && (constantAt(path, call, 3) ?? 0) & openFlagsOf(path).dontWait) return;
  path.report(
    `\`${call.name}\` may block while ${path.describe(lock.argument, "a mutex")}, locked on ${path.lineOf(lock.deed)}, is held`,
    { check: blockingCheck, subject: lock.address },
  );
}

export const lockFamily = defineFamily({
  name: "unix.LockModeling",
  checks: [pthreadLockCheck, c11LockCheck, blockingCheck],
  models: true,
  on: (settings) => ({
    evaluate: forRows(LOCK_CALLS, (row) => (path: Path, call: CallEvent) => evaluateLockCall(path, call, row)),
    ...([pthreadLockCheck, c11LockCheck, blockingCheck].some((check) => settings.isEnabled(check)) && {
      before: forNames("sleep getc fgets read recv recvfrom", checkBlocking),
      after: {
        open: noteOpenFlags(1),
        openat: noteOpenFlags(2),
        // `pthread_cleanup_push` is built on these, and runs its handler in whatever state the thread is cancelled.
        ...forNames("setjmp _setjmp sigsetjmp __sigsetjmp __sigsetjmp_cancel", (path: Path) => path.setSlot(locks, [])),
      },
      afterCall: doubtLocks,
      return(path, event) {
        if (path.getSlot(locks).length === 0) return;
        path.setSlot(followed, path.frame.call);
        checkHeldAtReturn(path, event);
      },
    }),
  }),
});
