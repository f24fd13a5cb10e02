/** `va_list`: its model, which reads the real arguments of a call that is followed, and its misuse. */
import { type CallEvent, defineChecker } from "../../engine/checker";
import type { Location } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { defineSlot, defineTable } from "../../engine/tables";
import { type Expression, isTerm, UNDEFINED, type Value } from "../../engine/values/value";
import { type CType, isScalar, sizeOf } from "../../frontend/types";
import { returnShapeOf } from "../repairs";
import { byTrait } from "./arguments";
import { type Deed, deedOf } from "./deeds";

/** A list holds a token in its first bytes, so that it is copied and forgotten as memory is. */
interface Cursor {
  /** Undefined if the caller is not known. */
  readonly remaining: readonly Expression[] | undefined;
  readonly ended: Deed | undefined;
}

const cursors = defineTable<Cursor>({
  name: "va_list cursors",
  summary: ({ remaining, ended }) => (ended || !remaining ? "" : `${remaining.length} left`),
});

/** A list that the function which started it has yet to end. */
interface Started {
  readonly list: Expression;
  readonly deed: Deed;
  readonly args: readonly Expression[];
}

const NONE: readonly Started[] = [];
const started = defineSlot("started va_lists", NONE, (all) => all.map(({ deed }) => deed.site.at).join());

function nameOf(path: Path, list: Expression): string {
  return path.describe(list, "a `va_list`");
}

function cursorAt(path: Path, at: Location): Cursor | undefined {
  const token = path.readInt(at, path.kinds.size);
  return token instanceof Sym ? path.get(cursors, token) : undefined;
}

function setCursor(path: Path, at: Location, cursor: Cursor): void {
  const token = path.freshInt(path.kinds.size, { min: 1 });
  path.set(cursors, token, cursor);
  path.writeInt(at, path.kinds.size, token);
}

/** Ends the path unless the list, whose first bytes are `token`, may be in use. */
function requireStarted(path: Path, call: CallEvent, list: Expression, token: Value): boolean {
  const ended = token instanceof Sym ? path.get(cursors, token)?.ended : undefined;
  if (token !== UNDEFINED && !ended) return true;
  const why = ended ? `\`va_end\` ended on ${path.lineOf(ended)}` : "no `va_start` has initialized";
  path.fail(`\`${call.name}\` is given ${nameOf(path, list)}, which ${why}`, {
    title: "Use of a va_list that is not started",
    cwe: 908,
    ...(list.value instanceof Sym && { subject: list.value }),
  });
  return false;
}

function startedList(path: Path, call: CallEvent, index: number): Location | undefined {
  const list = call.args[index];
  const at = list && path.locate(list.value);
  return at && requireStarted(path, call, list, path.readInt(at, path.kinds.size)) ? at : undefined;
}

function begin(path: Path, call: CallEvent, remaining: readonly Expression[] | undefined): void {
  const [list] = call.args;
  const at = list && path.locate(list.value);
  if (!at) return;
  const all = path.getSlot(started);
  const earlier = all.find((other) => other.list.value === list.value);
  if (earlier) {
    path.report(
      `${nameOf(path, list)} is started again without a \`va_end\` since \`${earlier.deed.by}\` on ${path.lineOf(earlier.deed)}`,
      { title: "A va_list is started twice", ...(list.value instanceof Sym && { subject: list.value }) },
    );
  } else {
    path.setSlot(started, [...all, { list, deed: deedOf(path, call), args: remaining ?? [] }]);
  }
  const { type } = list;
  path.overwrite(at, (type.kind === "pointer" ? sizeOf(type.pointee) : undefined) ?? path.target.pointerSize);
  setCursor(path, at, { remaining, ended: undefined });
  path.note(list.value, () => `\`${call.name}\` starts ${nameOf(path, list)}`);
}

function start(path: Path, call: CallEvent): void {
  const args = path.variadicArguments;
  // The list may go to a function that keeps what it finds there.
  for (const { value } of args ?? []) path.escape(value);
  begin(path, call, args);
}

function copy(path: Path, call: CallEvent): void {
  const [to, from] = call.args;
  if (!to || !from) return;
  if (to.value === from.value) {
    return path.report(`\`va_copy\` copies ${nameOf(path, to)} onto itself`, {
      title: "A va_list is copied onto itself",
    });
  }
  const source = startedList(path, call, 1);
  if (source) begin(path, call, cursorAt(path, source)?.remaining);
}

function end(path: Path, call: CallEvent): void {
  const at = startedList(path, call, 0);
  if (!at) return;
  const list = call.args[0]!;
  const all = path.getSlot(started);
  // A list that the path knows by no name is taken to be the latest, reached through a pointer that was forgotten.
  const isNameless = at.object.storage.kind === "unknown" || at.index !== undefined;
  const own = all.find((other) => other.list.value === list.value) ?? (isNameless ? all.at(-1) : undefined);
  const rest = all.filter((other) => other !== own);
  path.setSlot(started, rest.length > 0 ? rest : NONE);
  setCursor(path, at, { remaining: undefined, ended: deedOf(path, call) });
  path.note(list.value, () => `\`va_end\` ends ${nameOf(path, list)}`);
}

/** What the lists of this path point to may be written by code that does not know which argument it has. */
function exposeArguments(path: Path): void {
  const values = path.getSlot(started).flatMap(({ args }) => args.map(({ value }) => value));
  if (values.length > 0) path.invalidate(values, false);
}

function convert(path: Path, { value, type }: Expression, wanted: CType): Value | undefined {
  if (sizeOf(type) !== sizeOf(wanted) || (type.kind === "float") !== (wanted.kind === "float")) return undefined;
  if (!isScalar(wanted) || wanted.kind === "float") return type.kind === wanted.kind ? value : undefined;
  return isTerm(value) ? path.terms.cast(value, wanted.int) : undefined;
}

function next(path: Path, call: CallEvent): void {
  const at = startedList(path, call, 0);
  if (!at) return;
  const { type } = call.instruction;
  const remaining = cursorAt(path, at)?.remaining;
  if (!remaining) return type.kind === "pointer" ? exposeArguments(path) : undefined;
  const [argument] = remaining;
  if (!argument) return;
  setCursor(path, at, { remaining: remaining.slice(1), ended: undefined });
  const value = convert(path, argument, type);
  if (value !== undefined) path.returns(value);
}

/** The `va_list` is the last argument of each of these. */
function passList(path: Path, call: CallEvent): void {
  const list = call.args.at(-1);
  if (list?.type.kind !== "pointer") return;
  if (list.type.pointee.kind === "record") startedList(path, call, call.args.length - 1);
  else requireStarted(path, call, list, list.value);
  if (!path.hasFinished && call.model!.args.at(-1)!.isKept) exposeArguments(path);
}

function checkEnded(path: Path): void {
  const all = path.getSlot(started);
  if (!all.some(({ deed }) => deed.frame === path.frame)) return;
  const rest = all.filter(({ deed }) => deed.frame !== path.frame);
  path.setSlot(started, rest.length > 0 ? rest : NONE);
  for (const { list, deed } of all) {
    // A list that belongs to a caller is the caller's to end.
    if (deed.frame !== path.frame || (path.frame.parent && path.locate(list.value)?.object.frame !== path.frame))
      continue;
    const at = path.rangeOf(path.instruction.site);
    const variable = path.spell(list);
    const returns = returnShapeOf(path.frame.fn);
    path.report(`The function returns without \`va_end\` for ${nameOf(path, list)}, started on ${path.lineOf(deed)}`, {
      title: "A va_list is not ended",
      origin: deed,
      ...(list.value instanceof Sym && { subject: list.value }),
      repair: at && variable ? { kind: "release", at, call: `va_end(${variable})`, variable, returns } : undefined,
    });
  }
}

export const vaList = defineChecker({
  name: "security.VAList",
  aliases: ["valist.Uninitialized", "valist.Unterminated", "valist.CopyToSelf"],
  summary: "A `va_list` that is used before `va_start` or after `va_end`, started twice, or never ended.",
  cwe: 664,
  cert: ["MSC39-C", "EXP47-C"],
  severity: "medium",
  profiles: ["default", "security"],
  models: true,
  example: {
    faulty: `#include <stdarg.h>
#include <stdio.h>
void say(const char *format, ...) {
  va_list args;
  va_start(args, format);
  va_end(args);
  vprintf(format, args);
}
`,
    repaired: `#include <stdarg.h>
#include <stdio.h>
void say(const char *format, ...) {
  va_list args;
  va_start(args, format);
  vprintf(format, args);
  va_end(args);
}
`,
  },
  on: {
    evaluate: { va_start: start, c23_va_start: start, va_copy: copy, va_end: end, va_arg: next },
    modelled: byTrait({ consumesList: { before: passList } }),
    return: checkEnded,
  },
});
