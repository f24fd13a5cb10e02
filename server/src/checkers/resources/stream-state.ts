/**
 * The end-of-file and error indicators of the streams that a path has opened. No operation forks the path: a record
 * keeps the condition under which the last one failed, and the program's own tests decide it.
 */
import type { CallEvent } from "../../engine/checker";
import type { Moment, Path } from "../../engine/path";
import type { Sym, Term } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { type Expression, isTerm, type Value } from "../../engine/values/value";
import { indexOf, type StreamOperation } from "../../models/model";
import { termAt } from "./arguments";
import { type Deed, deedOf } from "./deeds";
import { isPedantic, streamCheck } from "./stream-check";
import { keyOf } from "./table";

interface Indicators {
  /** Each is non-zero if the indicator is set, and undefined until the program asks. */
  readonly eof: Term | undefined;
  readonly error: Term | undefined;
  readonly last: Attempt | undefined;
  /** Where the program has asked since then. */
  readonly asked?: Moment;
}

interface Attempt {
  readonly call: Deed;
  readonly does: StreamOperation["does"];
  readonly failed: Term | undefined;
  /** Whether the error indicator was known to be clear before. */
  readonly wasClean: boolean;
}

const CLEAR: Indicators = { eof: 0, error: 0, last: undefined };

const indicators = defineTable<Indicators>({
  name: "stream indicators",
  summary: () => "",
  escaped: () => undefined,
});

export function followIndicators(path: Path, stream: Sym): void {
  path.set(indicators, stream, CLEAR);
}

export function forgetIndicators(path: Path, stream: Sym): void {
  if (path.get(indicators, stream)) path.delete(indicators, stream);
}

const truthOf = (path: Path, term: Term | undefined) => (term === undefined ? undefined : path.truth(term));
const isRead = (does: StreamOperation["does"]) => does === "read" || does === "scan";

function errorOf(path: Path, { eof, error, last }: Indicators): boolean | undefined {
  if (error !== undefined || !last) return truthOf(path, error);
  const failed = truthOf(path, last.failed);
  if (failed === false) return last.wasClean ? false : undefined;
  if (failed && isRead(last.does)) {
    const atEnd = truthOf(path, eof);
    return atEnd === false ? true : atEnd && last.wasClean ? false : undefined;
  }
  return failed && last.does === "write" ? true : undefined;
}

function eofOf(path: Path, { eof, error, last }: Indicators): boolean | undefined {
  if (eof !== undefined || !last) return truthOf(path, eof);
  if (last.does !== "read") return undefined;
  const failed = truthOf(path, last.failed);
  return failed === false ? false : failed && truthOf(path, error) === false ? true : undefined;
}

/** `feof` and `ferror`. */
export function askIndicator(path: Path, call: CallEvent, which: "eof" | "error"): false | void {
  const stream = keyOf(call.args[0]?.value);
  const state = stream && path.get(indicators, stream);
  if (!state) return false;
  const known = which === "eof" ? eofOf(path, state) : errorOf(path, state);
  const answer = state[which] ?? (known === false ? 0 : path.freshInt(path.kinds.int, { min: known ? 1 : 0 }));
  path.set(indicators, stream, { ...state, [which]: answer, asked: path.here() });
  path.returns(answer);
}

export function clearIndicators(path: Path, call: CallEvent): void {
  const stream = keyOf(call.args[0]?.value);
  if (stream && path.get(indicators, stream)) followIndicators(path, stream);
}

/** Before a read or a write. */
export function checkIndicators(path: Path, call: CallEvent, argument: Expression, { does }: StreamOperation): void {
  const subject = keyOf(argument.value);
  const state = subject && path.get(indicators, subject);
  if (!state?.last || (!isRead(does) && does !== "write")) return;
  const { last } = state;
  const name = path.describe(argument, "the stream");
  const previous = `\`${last.call.by}\` on ${path.lineOf(last.call)}`;
  const mayHaveFailed = isPedantic(path.settings) && last.failed !== undefined && path.truth(last.failed) !== false;
  // A loop that goes on until a read gives nothing is fine, and so is a helper that leaves the verdict to its caller.
  const knows = state.asked?.frame === path.frame && last.call.site !== call.instruction.site;
  const isError = knows ? truthOf(path, state.error) : undefined;
  if (knows && isRead(does) && truthOf(path, state.eof)) {
    path.report(`\`${call.name}\` reads nothing, since ${previous} has reached the end of ${name}`, {
      check: streamCheck,
      title: "Read at the end of a file",
      cwe: 754,
      subject,
      because: state.eof!,
    });
  } else if (isError || (mayHaveFailed && isError === undefined && errorOf(path, state) !== false)) {
    const when = isError ? `since ${previous} has failed` : `if ${previous} has failed`;
    path.report(`\`${call.name}\` uses ${name}, whose position in the file is indeterminate ${when}`, {
      check: streamCheck,
      title: "Use of a stream after a failure",
      cwe: 754,
      subject,
    });
  } else {
    return;
  }
  forgetIndicators(path, subject!);
}

/** The condition under which the call has failed. */
function failure(path: Path, call: CallEvent, result: Term, fails: NonNullable<StreamOperation["fails"]>): Term {
  const { int, pointer, size } = path.kinds;
  switch (fails) {
    case "negative":
      return path.compare("lt", result, 0, int);
    case "null":
      return path.compare("eq", result, 0, pointer);
    case "nonZero":
      return path.compare("ne", result, 0, int);
    case "short":
      return path.compare("lt", result, termAt(call, indexOf(call.model!, 3)) ?? 0, size);
  }
}

export function recordOperation(
  path: Path,
  call: CallEvent,
  stream: Sym | undefined,
  result: Value | undefined,
  operation: StreamOperation,
): void {
  const state = stream && path.get(indicators, stream);
  const { does, fails } = operation;
  if (!state || does === "nothing") return;
  if (does === "rewind") return followIndicators(path, stream);
  const failed = fails && result !== undefined && isTerm(result) ? failure(path, call, result, fails) : undefined;
  path.set(indicators, stream, {
    eof: does === "write" ? (eofOf(path, state) === false ? 0 : undefined) : isRead(does) ? undefined : 0,
    error: undefined,
    last: { call: deedOf(path, call), does, failed, wasClean: errorOf(path, state) === false },
  });
}
