/** `errno`: where it lives, what library calls do to it, and when it means nothing. */
import { type CallEvent, defineChecker } from "../../engine/checker";
import { NULL_PAGE } from "../../engine/memory/objects";
import type { Moment, Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { defineSlot } from "../../engine/tables";
import { hashOf, isTerm, type Value } from "../../engine/values/value";
import type { CType } from "../../frontend/types";
import type { Call, IrFunction } from "../../ir/ir";
import { libraryCall } from "./modelled";

/** What `errno` expands to a call of, in glibc, musl, the BSDs, Android, Solaris and Windows. */
const LOCATORS = ["__errno_location", "__error", "__errno", "___errno", "_errno"];

/** The last call that sets `errno` only if it fails. */
interface Setter {
  readonly name: string;
  readonly moment: Moment;
  readonly failed: Term;
  /** What the call left in `errno`. */
  readonly value: Term;
}

const lastSetter = defineSlot<Setter | undefined>("errno", undefined, (setter) =>
  setter ? `${hashOf(setter.failed)} ${hashOf(setter.value)}` : "",
);

/** The type of the locator's result, for a function that names one. */
const pointerTypes = new WeakMap<IrFunction, CType | undefined>();

export function errnoPointerIn(fn: IrFunction): CType | undefined {
  if (!pointerTypes.has(fn)) {
    const locator = fn.constants.find((it) => it.kind === "function" && LOCATORS.includes(it.callee.name));
    pointerTypes.set(fn, locator?.kind === "function" ? locator.callee.type.returns : undefined);
  }
  return pointerTypes.get(fn);
}

function addressOfErrno(path: Path, type: CType): Value {
  return path.derived("errno", [], type, { min: NULL_PAGE });
}

/** Whether the value that the call's result points to is loaded and, in the same block, decides a branch. */
function isTested(fn: IrFunction, call: Call): boolean {
  const { instructions, terminator } = fn.blocks.find((block) => block.instructions.includes(call))!;
  const carriers = new Set<number>();
  for (const step of instructions.slice(instructions.indexOf(call) + 1)) {
    if (step.op === "load" && step.address === call.target) carriers.add(step.target);
    else if (step.op === "cast" && carriers.has(step.value)) carriers.add(step.target);
    else if (step.op === "compare" && (carriers.has(step.left) || carriers.has(step.right))) carriers.add(step.target);
  }
  if (terminator.op === "branch") return carriers.has(terminator.condition);
  return terminator.op === "switch" && carriers.has(terminator.value);
}

function isLoaded(fn: IrFunction, call: Call): boolean {
  return fn.blocks.some((block) => block.instructions.some((it) => it.op === "load" && it.address === call.target));
}

function locate(path: Path, { instruction }: CallEvent): void {
  const address = addressOfErrno(path, instruction.type);
  path.returns(address);
  const [setter, at] = [path.getSlot(lastSetter), path.locate(address)];
  if (!setter || !at) return;
  if (path.readInt(at, path.kinds.int) !== setter.value) return path.setSlot(lastSetter, undefined);
  const failed = path.truth(setter.failed);
  if (failed) return void path.assumeRange(setter.value, 1, path.kinds.int.max);
  const { fn } = path.frame;
  // Only the function that made the call is at fault: a callee may be a general reporter of errors.
  if (setter.moment.frame !== path.frame) return;
  // A test that lets some successes through, as `write(…) != size` does, is still a test for failure.
  if (failed === undefined && path.wasTested(setter.failed)) return;
  const mayBeRead = path.settings.option(errno, "AllowErrnoReadOutsideConditionExpressions");
  if (!(mayBeRead ? isTested(fn, instruction) : isLoaded(fn, instruction))) return;
  const call = `${setter.name} on ${path.lineOf(setter.moment)}`;
  const outcome = failed === false ? "succeeded" : "may have succeeded";
  path.report(`\`errno\` is read, but ${call} ${outcome}, and its value means something only after a failure`, {
    notes: [{ site: setter.moment.site, message: `${setter.name} may change \`errno\` even when it succeeds` }],
  });
  path.setSlot(lastSetter, undefined);
}

const tellsErrno = (summary: CallEvent["summary"]): boolean =>
  summary?.isComplete === true && summary.outcomes.some(({ stores }) => stores.some(({ at }) => at.op === "errno"));

/** Only functions that name `errno`, and their callees, pay for it. */
function afterCall(path: Path, event: CallEvent, result: Value | undefined): void {
  let type: CType | undefined;
  for (let frame: Path["frame"] | undefined = path.frame; frame && !type; frame = frame.parent) {
    type = errnoPointerIn(frame.fn);
  }
  const isOwn = event.followed && errnoPointerIn(event.followed);
  if (isOwn && !type) return void forget(path, isOwn);
  if (!type || LOCATORS.includes(event.name)) return;
  const call = libraryCall(path, event);
  const { errno: sets, failure } = call?.model.result ?? {};
  if (call && !sets) return;
  if (isOwn || (!event.followed && tellsErrno(event.summary))) return path.setSlot(lastSetter, undefined);
  const value = forget(path, type);
  if (call && sets === "on-failure" && result !== undefined && isTerm(result)) {
    const kind = typeof result === "object" ? result.kind : path.kinds.int;
    const failed = path.compare("eq", result, path.terms.cast(failure!, kind), kind);
    path.setSlot(lastSetter, { name: call.name, moment: path.here(), failed, value });
  }
}

function forget(path: Path, type: CType): Term {
  const value = path.freshInt(path.kinds.int);
  path.writeInt(path.locate(addressOfErrno(path, type))!, path.kinds.int, value);
  path.setSlot(lastSetter, undefined);
  return value;
}

const removal = (test: string) =>
  `#include <errno.h>\n#include <unistd.h>\n\nint is_missing(const char *name) {\n${test}\n    return 1;\n  return 0;\n}\n`;

export const errno = defineChecker({
  name: "unix.Errno",
  aliases: ["alpha.unix.Errno"],
  summary: "`errno` is tested after a call that did not fail, or was not seen to.",
  doc: "A library function that succeeds may leave any value in `errno`. Functions whose failure shows only in `errno`, such as `strtol` and `readdir`, are exempt.",
  cwe: 253,
  cert: ["ERR30-C"],
  severity: "medium",
  profiles: ["default"],
  options: {
    AllowErrnoReadOutsideConditionExpressions: {
      type: "boolean",
      default: true,
      summary: "Report only a test of `errno`, and not a copy of it, such as one that saves it.",
    },
  },
  example: {
    faulty: removal("  unlink(name);\n  if (errno == ENOENT)"),
    repaired: removal("  if (unlink(name) < 0 && errno == ENOENT)"),
  },
  models: true,
  on: { evaluate: Object.fromEntries(LOCATORS.map((name) => [name, locate])), afterCall },
});
