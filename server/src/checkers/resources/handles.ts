/** What streams, descriptors and directories share: each is opened, used, and closed once. */
import type { CallEvent } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import type { Loss, Path } from "../../engine/path";
import { Sym, type Term } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { type Expression, isTerm, type Value } from "../../engine/values/value";
import { type Deed, deedOf, type Releaser, removeCallRepair, reportLeak } from "./ownership";

export interface HandleKind {
  readonly check: Check;
  /** In lower case: "stream". */
  readonly noun: string;
  readonly closer: Releaser;
  /** The condition under which the handle is one, and not the mark of a failure. */
  isValid(path: Path, handle: Sym): Term;
  /** That condition as C text. */
  guard(variable: string): string;
  /** Whether a valid handle is one that programs keep open. */
  isPermanent?(path: Path, handle: Sym): boolean;
}

export interface Handle {
  readonly kind: HandleKind;
  /** Undefined if it came from where the analysis cannot see. */
  readonly opened: Deed | undefined;
  /** Whether this path must close it or hand it on. */
  readonly isOwned: boolean;
  /** It exists only if this holds: the status of `pipe`. */
  readonly onlyIf: Term;
  readonly closed: Deed | undefined;
  /** What the closing call returned. */
  readonly status: Term | undefined;
  /** The descriptor that is closed along with it. */
  readonly underlying: Sym | undefined;
}

export const handles = defineTable<Handle>({
  name: "handles",
  summary: ({ kind, closed, isOwned }) => `${closed ? "closed" : isOwned ? "open" : "escaped"} ${kind.noun}`,
  owes: (handle) => handle.isOwned,
  escaped: (handle) => (handle.isOwned ? { ...handle, isOwned: false } : handle),
  lost,
});

function foreign(kind: HandleKind): Handle {
  return {
    kind,
    opened: undefined,
    isOwned: false,
    onlyIf: 1,
    closed: undefined,
    status: undefined,
    underlying: undefined,
  };
}

function lost(path: Path, key: Sym, { kind, opened, onlyIf }: Handle, loss: Loss): void {
  const isValid = path.truth(kind.isValid(path, key));
  if (!opened || isValid === false || path.truth(onlyIf) === false || kind.isPermanent?.(path, key)) return;
  reportLeak(path, key, loss, {
    check: kind.check,
    title: `Leak of a ${kind.noun}`,
    cwe: 775,
    what: `The ${kind.noun} that \`${opened.by}\` opened on ${path.lineOf(opened)}`,
    origin: opened,
    releaser: kind.closer,
    guard: isValid ? undefined : (variable) => kind.guard(variable),
  });
}

/** The atom that a value is, in whatever integer type it has been kept. */
export function keyOf(value: Value | undefined): Sym | undefined {
  let term = value;
  while (term instanceof Sym && term.op === "cast") term = term.left;
  return term instanceof Sym && term.op === "atom" ? term : undefined;
}

export function open(path: Path, call: CallEvent, key: Sym, kind: HandleKind, more: Partial<Handle> = {}): void {
  path.set(handles, key, { ...foreign(kind), opened: deedOf(path, call), isOwned: true, ...more });
  path.note(key, () => `\`${call.name}\` opens a ${kind.noun}`);
}

/** The call that closed the handle, unless the path knows that there was nothing to close, or that it must try again. */
function closingOf(path: Path, key: Sym, handle: Handle | undefined): Deed | undefined {
  if (!handle?.closed || path.truth(handle.kind.isValid(path, key)) === false) return undefined;
  return handle.status !== undefined && path.truth(handle.status) ? undefined : handle.closed;
}

function nameOf(path: Path, argument: Expression, { noun }: HandleKind): string {
  return `The ${noun} ${path.describe(argument, "")}`.trimEnd();
}

/** Ends the path if the argument has been closed. */
export function requireOpen(path: Path, call: CallEvent, argument: Expression): void {
  const subject = keyOf(argument.value);
  const handle = subject && path.get(handles, subject);
  const released = handle && closingOf(path, subject, handle);
  if (!released) return;
  const { kind } = handle;
  const callee = call.name ? `\`${call.name}\`` : "a function";
  path.fail(
    `${nameOf(path, argument, kind)} is passed to ${callee} after \`${released.by}\` closed it on ${path.lineOf(released)}`,
    { check: kind.check, title: "Use after close", cwe: 910, track: argument, subject, released },
  );
}

/** Closes the first argument. `status` is given for a call that programs repeat when it fails. */
export function close(path: Path, call: CallEvent, kind: HandleKind, status?: Value): void {
  const [argument] = call.args;
  const subject = keyOf(argument?.value);
  if (!argument || !subject || path.truth(kind.isValid(path, subject)) === false) return;
  const handle = path.get(handles, subject) ?? foreign(kind);
  const released = closingOf(path, subject, handle);
  if (released) {
    return path.fail(
      `${nameOf(path, argument, kind)} is closed twice: \`${released.by}\` already closed it on ${path.lineOf(released)}`,
      {
        check: kind.check,
        title: "Double close",
        cwe: 675,
        track: argument,
        subject,
        released,
        repair: removeCallRepair(path, call, released),
      },
    );
  }
  const closed = deedOf(path, call);
  const outcome = status !== undefined && isTerm(status) ? status : undefined;
  path.set(handles, subject, { ...handle, isOwned: false, closed, status: outcome });
  path.note(subject, () => `\`${call.name}\` closes ${path.describe(argument, `the ${kind.noun}`)}`);
  const { underlying } = handle;
  const inner = underlying && path.get(handles, underlying);
  if (inner && !inner.closed) {
    path.set(handles, underlying, { ...inner, closed });
    path.note(underlying, () => `\`${call.name}\` closes the ${kind.noun} and its ${inner.kind.noun}`);
  }
}

/** Hands the handle to something that will close it, and gives its key. */
export function adopt(path: Path, value: Value | undefined, kind: HandleKind): Sym | undefined {
  const key = keyOf(value);
  if (key) path.set(handles, key, { ...(path.get(handles, key) ?? foreign(kind)), isOwned: false });
  return key;
}
