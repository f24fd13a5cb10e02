/** The calls that take and give locks and references, and those that may block while a lock is held. */
import { type CallEvent, defineFamily, type ModelCallbacks } from "../../engine/checker";
import type { Settings } from "../../engine/inspection";
import type { Path } from "../../engine/path";
import { defineTable } from "../../engine/tables";
import { FALLIBLE, type Value } from "../../engine/values/value";
import { sizeOf } from "../../frontend/types";
import { type HoldAction, indexOf, type Model, type ResourceStep } from "../../models/model";
import type { ResourceKind } from "../../models/resource-kinds";
import { openFlagsOf } from "../posix/open-flags";
import { argumentAt, byTrait, constantAt, forNames, objectAt } from "./arguments";
import { checkOf } from "./checks";
import { checkHeldAtReturn } from "./held-at-return";
import { heldLocks, type Lock, locks, stepHold } from "./holds";
import { blockingCheck, c11LockCheck, pthreadLockCheck } from "./lock-checks";
import { keyOf } from "./table";

function evaluateHold(path: Path, call: CallEvent, position: number, kind: ResourceKind): false | void {
  const [argument, model] = [argumentAt(call, position), call.model!];
  const { action, isTry = false } = model.args[position - 1]!.resource as ResourceStep & { action: HoldAction };
  if (argument?.type.kind !== "pointer") return false;
  const { type } = call.instruction;
  const hasStatus = type.kind === "int" && (isTry || model.result !== undefined);
  const status = hasStatus ? path.freshInt(type.int, { min: 0, flags: FALLIBLE }) : 0;
  if (hasStatus) path.returns(status);
  else if (model.result?.kind === "argument") path.returns(argumentAt(call, model.result.position)!.value);
  const at = path.locate(argument.value);
  if (at && action === "initialize") path.overwrite(at, sizeOf(argument.type.pointee) ?? 1);
  // Whoever counts the references to a block frees it.
  if (kind.nests) path.escape(argument.value);
  if (!path.settings.isEnabled(checkOf(kind)) && !path.settings.isEnabled(blockingCheck)) return;
  const isRecursive = model.traits?.includes("mayMakeRecursive") === true && !path.mustBeZero(call.args[1] ?? 0);
  stepHold(path, call, { argument, kind, action, status, isTry, isRecursive });
}

/** A function that was not followed may have locked or unlocked whatever it can reach. */
function doubtLocks(path: Path, call: CallEvent): void {
  const all = path.getSlot(locks);
  const { callee, model, summary } = call;
  if (all.length === 0 || call.followed) return;
  if (summary && summary.isComplete && summary.outcomes.every(({ isBalanced }) => isBalanced)) return;
  const name = model?.name ?? call.name;
  const isFree = model !== undefined && name.endsWith("free");
  if ((callee?.isSystem || model?.like) && !isFree) return;
  if (model?.args.some(({ resource }) => resource && path.settings.models.kind(resource.kind)?.form === "hold")) return;
  const given = call.args.map((_, index) => objectAt(path, call, index));
  const isReached = ({ address }: Lock) => {
    const object = path.locate(address)?.object;
    if (object?.storage.kind === "global")
      return given.includes(object) || call.isDefined || (!isFree && object.storage.global.linkage === "external");
    return given.some((root) => root && (root === object || object?.isReachedThrough(new Set([root]))));
  };
  const releases = summary ? summary.effects.touchesHolds : /unlock|release|free/i.test(name);
  path.setSlot(
    locks,
    all.flatMap((lock) =>
      lock.instruction === call.instruction || !isReached(lock)
        ? lock
        : releases
          ? { ...lock, action: "give", balance: 0, isSure: false, previous: undefined }
          : { ...lock, isSure: false, previous: undefined },
    ),
  );
}

const nonBlocking = defineTable<true>({ name: "non-blocking descriptors", summary: () => "does not block" });

function noteOpenFlags(path: Path, call: CallEvent, result: Value | undefined): void {
  const descriptor = keyOf(result);
  const flags = constantAt(path, call, call.model!.args.length - 1) ?? 0;
  if (descriptor && flags & openFlagsOf(path).nonBlocking) path.set(nonBlocking, descriptor, true);
}

function checkBlocking(path: Path, call: CallEvent): void {
  const lock = heldLocks(path).findLast(
    ({ kind, action, isTry, status }) => action === "take" && !kind.nests && (!isTry || path.mustBeZero(status)),
  );
  if (!lock) return;
  const descriptor = keyOf(call.args[0]?.value);
  if (descriptor && path.get(nonBlocking, descriptor)) return;
  if (
    call.model!.traits?.includes("blocksUnlessFlagged") &&
    (constantAt(path, call, indexOf(call.model!, 4)) ?? 0) & openFlagsOf(path).dontWait
  )
    return;
  path.report(
    `\`${call.name}\` may block while ${path.describe(lock.argument, "a mutex")}, locked on ${path.lineOf(lock.deed)}, is held`,
    { check: blockingCheck, subject: lock.address },
  );
}

const blocking = byTrait({
  blocks: { before: checkBlocking },
  blocksUnlessFlagged: { before: checkBlocking },
  takesOpenFlags: { after: noteOpenFlags },
});

function callbacksFor(model: Model, settings: Settings): ModelCallbacks | undefined {
  for (const [index, { resource }] of model.args.entries()) {
    const kind = resource && settings.models.kind(resource.kind);
    if (kind?.form === "hold") return { evaluate: (path, call) => evaluateHold(path, call, index + 1, kind) };
  }
  return settings.isEnabled(blockingCheck) ? blocking(model) : undefined;
}

export const lockFamily = defineFamily({
  name: "unix.LockModeling",
  checks: [pthreadLockCheck, c11LockCheck, blockingCheck],
  models: true,
  on: (settings) => ({
    modelled: (model) => callbacksFor(model, settings),
    // `pthread_cleanup_push` is built on these, and runs its handler in whatever state the thread is cancelled.
    after: forNames("setjmp _setjmp sigsetjmp __sigsetjmp __sigsetjmp_cancel", (path: Path) => path.setSlot(locks, [])),
    afterCall: doubtLocks,
    return(path, event) {
      if (path.getSlot(locks).length === 0) return;
      checkHeldAtReturn(path, event);
    },
  }),
});
