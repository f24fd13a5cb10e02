/** Does to the resources of a path what the outcome of a summary says. */
import type { CallEvent, OutcomeEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { HANDLE, POINTER } from "../../engine/values/value";
import { habitKeyOf } from "../../ir/slots";
import { blockKind, MALLOC } from "../../models/resource-kinds";
import { containerOf } from "../heap/inner-pointers";
import { expressionOf } from "./arguments";
import { calleeInWords, deedOf } from "./deeds";
import { failUse } from "./faults";
import { stepHold } from "./holds";
import { acquire, danglingOf, markReleased, releasable } from "./machine";
import { releaseOf } from "./record";
import { keyOf, resources, subjectOf } from "./table";
import { mayHaveFailed } from "./unchecked";

/** Whether an argument of the function that is being summarized has gone where the analysis cannot follow. */
export const exposed = defineTable<boolean>({
  name: "exposed arguments",
  summary: (isExposed) => (isExposed ? "exposed" : ""),
  escaped: () => true,
});

function acquireNew(path: Path, { call, value, step, heirOf, place }: OutcomeEvent & { action: "acquire" }): void {
  if (!(value instanceof Sym)) return;
  const acquired = { ...deedOf(path, call), by: step.by, within: place };
  const old = heirOf instanceof Sym ? path.get(resources, path.locate(heirOf)!.object.address) : undefined;
  const isHeir = step.heirOf !== undefined && !(heirOf !== undefined && path.mustBeZero(heirOf));
  acquire(
    path,
    call,
    value,
    step.kind,
    isHeir ? { acquired: old?.acquired, isOwned: old?.isOwned ?? false } : { acquired },
  );
  if (step.absence === "unchecked" && step.width === "pointer" && step.kind.invalid === "zero")
    mayHaveFailed(path, value, deedOf(path, call), { isWrapped: true });
}

function releaseGiven(path: Path, event: OutcomeEvent & { action: "release" }): void {
  const { call, step, place } = event;
  const given = expressionOf(event);
  // The callee may go back to the start of the block before it frees it.
  const subject = step.kind.form === "block" ? subjectOf(path, given) : undefined;
  if (subject && subject !== given.value) path.update(resources, subject, (block) => void (block.isRewound = true));
  const found = releasable(path, call, given, step.kind, step.by);
  if (found) markReleased(path, call, given, found, undefined, { ...deedOf(path, call), by: step.by, within: place });
}

export function applyOutcome(path: Path, event: OutcomeEvent): void {
  switch (event.action) {
    case "acquire":
      return acquireNew(path, event);
    case "release":
      return releaseGiven(path, event);
    case "need": {
      const { call, value } = event;
      if (!(value instanceof Sym) || !(value.flags & POINTER) || event.given) return;
      const dangling = danglingOf(path, expressionOf(event));
      return dangling && failUse(path, dangling, undefined, `used by ${calleeInWords(call)}`);
    }
    case "hold": {
      const { call, step, place } = event;
      const hold = { ...step, argument: expressionOf(event), status: 0, isTry: false, isRecursive: false };
      return stepHold(path, call, hold, place);
    }
  }
}

export function isReleased(path: Path, value: Sym): boolean {
  const subject = value.flags & POINTER ? containerOf(path, path.locate(value)!.object.address) : keyOf(value);
  const resource = subject && path.get(resources, subject);
  return resource !== undefined && !resource.isHandedOver && releaseOf(path, subject!, resource) !== undefined;
}

/** The result of a function without a body is the caller's to release if the program releases it elsewhere. */
export function evaluateByHabit(path: Path, call: CallEvent): false | void {
  const { instruction } = call;
  if (call.summary || call.model || instruction.type.kind !== "pointer" || instruction.result !== "used") return false;
  const key = habitKeyOf(path.frame.fn, instruction);
  const releaser = key && path.program.habitOf(key)?.releaser;
  if (!releaser) return false;
  const { models } = path.settings;
  const kind = models.kind(models.get(releaser)?.args[0]?.resource?.kind ?? "") ?? blockKind(MALLOC.name, []);
  path.callUnknown();
  const result = path.allocate({ storage: "heap", size: undefined, content: "unknown", mayFail: true, flags: HANDLE });
  const by = call.name || (path.spell(instruction.calleeSite) ?? "");
  acquire(path, call, result, kind, { acquired: { ...deedOf(path, call), by } });
  path.note(result, () => `\`${by}\` gives something to release, as the program does with its other results`);
  path.returns(result);
}
