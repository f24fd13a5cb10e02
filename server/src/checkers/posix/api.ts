/** Calls of POSIX functions that their prototypes allow and their manuals do not. */
import { type CallEvent, defineChecker } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { isTerm, UNDEFINED } from "../../engine/values/value";
import { byTrait, objectAt, termAt } from "../resources/arguments";
import { openFlagsOf } from "./open-flags";

function checkOpen(flagsIndex: number) {
  return (path: Path, call: CallEvent): void => {
    const [flags, mode, surplus] = call.args.slice(flagsIndex);
    if (mode && mode.type.kind !== "int") {
      return path.report(`The mode of \`${call.name}\` must be an integer, but ${path.describe(mode, "this")} is not`, {
        title: "Wrong argument for open",
        cwe: 686,
      });
    }
    if (surplus) {
      const message = `\`${call.name}\` takes at most ${flagsIndex + 2} arguments, but is given ${call.args.length}`;
      return path.report(message, { title: "Wrong argument for open" });
    }
    const bits = termAt(call, flagsIndex);
    if (mode || !flags || bits === undefined) return;
    const { int } = path.kinds;
    if (path.truth(path.compute("and", path.terms.cast(bits, int), openFlagsOf(path).create, int))) {
      path.report(`\`${call.name}\` is given \`O_CREAT\` but no mode, so a new file gets arbitrary permissions`, {
        title: "File created without a mode",
        track: flags,
      });
    }
  };
}

function checkOnce(path: Path, call: CallEvent): void {
  const control = objectAt(path, call, 0);
  if (!control?.frame) return;
  const name = control.name ? `\`${control.name}\`` : "its control";
  path.report(
    `\`${call.name}\` is given ${name} on the stack, which forgets that the routine has run; make it static`,
    {
      title: "Once-control on the stack",
      cwe: 562,
      track: call.args[0]!,
    },
  );
}

function checkLineBuffer(path: Path, call: CallEvent): void {
  const [line, capacity] = call.args;
  if (!line || !capacity) return;
  const title = "Wrong buffer for getline";
  for (const argument of [line, capacity]) {
    if (!path.mustBeZero(argument)) continue;
    const what = argument === line ? "buffer" : "size";
    return path.fail(`\`${call.name}\` is given a null pointer as the place of its ${what}`, {
      title,
      cwe: 476,
      track: argument,
    });
  }
  const [lineAt, capacityAt] = [path.locate(line.value), path.locate(capacity.value)];
  if (!lineAt || !capacityAt) return;
  const buffer = path.readInt(lineAt, path.kinds.pointer);
  const size = path.readInt(capacityAt, path.kinds.size);
  if (buffer === UNDEFINED || (size === UNDEFINED && path.truth(buffer))) {
    const [argument, at] = buffer === UNDEFINED ? [line, lineAt] : [capacity, capacityAt];
    const message = `\`${call.name}\` reads what ${path.describe(argument, "its argument")} points to, which is uninitialized`;
    return path.fail(message, { title, cwe: 457, memory: { at, size: path.target.pointerSize } });
  }
  const at = path.mustBeZero(buffer) ? undefined : path.locate(buffer);
  const excess = at && isTerm(size) ? path.overrun(at, size).after : 0;
  if (path.truth(excess)) {
    const message = `\`${call.name}\` is told that its buffer has ${path.show(size) ?? "more"} bytes, but it is smaller`;
    path.fail(message, { title, cwe: 131, because: excess, memory: { at: capacityAt, size: path.target.pointerSize } });
  }
}

export const unixApi = defineChecker({
  name: "unix.API",
  summary: "Wrong arguments for `open`, `openat`, `pthread_once`, `getline` or `getdelim`.",
  cwe: 685,
  cert: ["EXP37-C"],
  severity: "medium",
  profiles: ["default"],
  example: {
    faulty: `#include <fcntl.h>
int create(const char *name) {
  return open(name, O_WRONLY | O_CREAT);
}
`,
    repaired: `#include <fcntl.h>
int create(const char *name) {
  return open(name, O_WRONLY | O_CREAT, 0600);
}
`,
  },
  on: {
    modelled: (model) =>
      byTrait({
        takesOpenFlags: { before: checkOpen(model.args.length - 1) },
        runsOnce: { before: checkOnce },
        readsLine: { before: checkLineBuffer },
      })(model),
  },
});
