/** Uses of a resource that has been released, and of a block that has no bytes. */
import type { AccessEvent, CallEvent, ReturnEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { defineSlot } from "../../engine/tables";
import { meaningOf } from "../../engine/values/atoms";
import { isTerm } from "../../engine/values/value";
import { integerOf } from "../../ir/definitions";
import type { IrFunction } from "../../ir/ir";
import type { Int } from "../../support/int";
import { enterReleaser, isDeclaredToRelease } from "../heap/attributes";
import { mallocCheck } from "../heap/checks";
import { containerOf } from "../heap/inner-pointers";
import { roleAt } from "./arguments";
import { calleeInWords } from "./deeds";
import { type Dangling, failUse } from "./faults";
import { danglingOf, requireLive } from "./machine";
import { resources } from "./table";

export function checkAccess(path: Path, { location, pointer, instruction }: AccessEvent): void {
  const storage = location?.object.storage.kind;
  if (!location || (storage !== "heap" && storage !== "unknown")) return;
  const subject = containerOf(path, location.object.address);
  const resource = path.get(resources, subject);
  if (!resource) return;
  const dangling = danglingOf(path, pointer, subject);
  if (dangling) return failUse(path, dangling, instruction.pointerSite, "used");
  const { isEmpty, acquired } = resource;
  if (!isEmpty || !acquired) return;
  path.fail(
    `${path.describe(instruction.pointerSite, "A block")} is used, but \`${acquired.by}\` on ${path.lineOf(acquired)} allocated zero bytes for it`,
    { check: mallocCheck, title: "Use of a block of no bytes", cwe: 131, track: pointer, subject },
  );
}

/** Where the callers are in sight, what they do with the pointer tells whether it is used, freed again or dropped. */
export function checkReturn(path: Path, { returned }: ReturnEvent): void {
  if (path.frame.parent || path.frame.fn.ref.isStatic || returned?.type.kind !== "pointer") return;
  const dangling = danglingOf(path, returned);
  if (dangling?.resource.kind.form === "block") failUse(path, dangling, returned.site, "returned");
}

/** A block that the function made, freed, and left where an output parameter points. */
export function checkOutputs(path: Path, { returned }: ReturnEvent): void {
  const { fn, parent } = path.frame;
  // A function that fails may leave anything in its outputs.
  const value = returned?.value;
  if (parent || (value !== undefined && (!isTerm(value) || path.min(value) < 0 || returned!.type.kind === "pointer")))
    return;
  if (value !== undefined && !isSuccess(fn, path.constant(value))) return;
  path.forEachStoredPointer((holder, { address }, bit) => {
    const meaning = holder.address.op === "atom" ? meaningOf(holder.address) : undefined;
    const output = meaning?.kind === "parameter" && bit === 0 ? meaning.local : undefined;
    const block = path.get(resources, address);
    if (
      output?.type.kind !== "pointer" ||
      output.type.pointee.kind !== "pointer" ||
      !block?.acquired ||
      !block.released
    )
      return;
    if (
      block.kind.form !== "block" ||
      block.isHandedOver ||
      block.released.frame !== path.frame ||
      path.mustBeZero(address)
    )
      return;
    path.report(
      `The memory that is handed out through \`*${output.name}\` is freed here, so the caller gets a pointer that dangles`,
      {
        check: mallocCheck,
        title: "Freed memory handed out",
        cwe: 416,
        site: block.released.site,
        subject: address,
        released: block.released,
      },
    );
  });
}

/** Whether it is the constant of the function's last return, which its failures, coming earlier, do not share. */
function isSuccess(fn: IrFunction, result: Int | undefined): boolean {
  const returns = fn.blocks.flatMap(({ terminator }) => (terminator.op === "return" ? terminator : []));
  const results = returns
    .sort((a, b) => a.site.at - b.site.at)
    .map(({ value }) => value !== undefined && integerOf(fn, value));
  // After a label for cleaning up, the last return is a failure's.
  const hasLabels = fn.blocks.some(
    ({ terminator }) => terminator.op === "jump" && fn.unit.sources.spelling(terminator.site.first) === "goto",
  );
  return (
    result !== undefined && !hasLabels && results.at(-1) === result && results.indexOf(result) === results.length - 1
  );
}

/** Printing an address does not touch what it points to. */
function isMerelyPrinted(call: CallEvent, index: number): boolean {
  const { type } = call.args[index]!;
  const { variadic, parameters } = call.instruction.calleeType;
  if (!variadic || index < parameters.length || type.kind !== "pointer") return false;
  return type.pointee.kind !== "int" && /print|log/i.test(call.model?.name ?? call.name);
}

/**
 * Freed memory on its way into a function with a body. If the call is followed, the body shows whether that is a use,
 * a second free or harmless; if not, it counts as a use.
 */
const passed = defineSlot<Dangling | undefined>("freed argument", undefined, (it) => `${it?.subject.id ?? ""}`);

export function checkArguments(path: Path, call: CallEvent): void {
  for (let index = 0; index < call.args.length && !path.hasFinished; index++) {
    const given = call.args[index]!;
    if (given.type.kind !== "pointer") continue;
    if (call.isDefined && isDeclaredToRelease(path, call, index)) enterReleaser(path, call, index);
    const dangling = danglingOf(path, given);
    if (!dangling || isMerelyPrinted(call, index)) continue;
    if (roleAt(call, index)?.resource?.action === "release" || isDeclaredToRelease(path, call, index)) continue;
    if (
      call.summary?.outcomes.some(({ releases }) =>
        releases.some(({ what }) => what.op === "argument" && what.position === index + 1),
      )
    )
      continue;
    if (!call.isDefined) requireLive(path, call, given);
    else if (dangling.resource.kind.form === "block") path.setSlot(passed, dangling);
  }
}

export function followArguments(path: Path): void {
  if (path.getSlot(passed)) path.setSlot(passed, undefined);
}

export function checkUnfollowedArguments(path: Path, call: CallEvent): void {
  const dangling = call.isDefined ? path.getSlot(passed) : undefined;
  if (dangling) failUse(path, dangling, dangling.given.site, `passed to ${calleeInWords(call)}`);
}
