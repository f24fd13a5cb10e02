/** The `FILE` streams of stdio. Opening and closing are evaluated here, and the rest by the library's table. */
import { type CallEvent, defineFamily } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { type Expression, FALLIBLE, HANDLE, type Value } from "../../engine/values/value";
import { constantAt, forNames, forRows, termAt } from "./arguments";
import { DESCRIPTOR } from "./descriptors";
import { adopt, close, type Handle, type HandleKind, handles, keyOf, open, requireOpen } from "./handles";
import { deedOf } from "./ownership";
import { isPedantic, streamCheck } from "./stream-check";
import {
  askIndicator,
  checkIndicators,
  clearIndicators,
  followIndicators,
  forgetIndicators,
  type Operation,
  recordOperation,
} from "./stream-state";
import { mayHaveFailed, requireChecked, uncheckedNull } from "./unchecked";

const STREAM: HandleKind = {
  check: streamCheck,
  noun: "stream",
  closer: { name: "fclose", header: "stdio.h" },
  isValid: (_, handle) => handle,
  guard: (variable) => `${variable} != NULL`,
};
const PIPE: HandleKind = { ...STREAM, closer: { name: "pclose", header: "stdio.h" } };

const negative = (path: Path, result: Term) => path.compare("lt", result, 0, path.kinds.int);
const isNull = (path: Path, result: Term) => path.compare("eq", result, 0, path.kinds.pointer);
const nonZero = (path: Path, result: Term) => path.compare("ne", result, 0, path.kinds.int);
const short = (path: Path, result: Term, call: CallEvent) =>
  path.compare("lt", result, termAt(call, 2) ?? 0, path.kinds.size);

const OPERATIONS: Readonly<Record<string, Operation>> = {
  ...forNames<Operation>("fread fread_unlocked", { stream: 3, does: "read", fails: short }),
  ...forNames<Operation>("fgetc getc _IO_getc getc_unlocked", { stream: 0, does: "read", fails: negative }),
  ...forNames<Operation>("fgets fgetws", { stream: 2, does: "scan", fails: isNull }),
  ...forNames<Operation>("fscanf vfscanf fwscanf", { stream: 0, does: "scan", fails: negative }),
  getline: { stream: 2, does: "scan", fails: negative },
  getdelim: { stream: 3, does: "scan", fails: negative },
  ...forNames<Operation>("fwrite fwrite_unlocked", { stream: 3, does: "write", fails: short }),
  ...forNames<Operation>("fputc putc _IO_putc putc_unlocked fputs fputws", {
    stream: 1,
    does: "write",
    fails: negative,
  }),
  ...forNames<Operation>("fprintf vfprintf fwprintf vfwprintf", { stream: 0, does: "write", fails: negative }),
  ...forNames<Operation>("fseek fseeko fseeko64 fsetpos", { stream: 0, does: "seek", fails: nonZero }),
  rewind: { stream: 0, does: "rewind" },
  ungetc: { stream: 1, does: "unread" },
  ...forNames<Operation>("ftell ftello ftello64 fgetpos fileno feof ferror clearerr setbuf setvbuf", {
    stream: 0,
    does: "nothing",
  }),
};

/** `SEEK_SET`, `SEEK_CUR` and `SEEK_END` are 0, 1 and 2 in every C library. */
const LAST_WHENCE = 2;

function requireStream(path: Path, call: CallEvent, stream: Expression): void {
  const name = () => path.describe(stream, "a stream");
  const details = { check: streamCheck, title: "Null stream", cwe: 476, track: stream };
  if (path.mustBeZero(stream)) return path.fail(`\`${call.name}\` is given ${name()}, which is null`, details);
  requireChecked(path, stream, stream.site, `is passed to \`${call.name}\``);
  path.assumeNonZero(stream);
}

function beforeOperation(path: Path, call: CallEvent, operation: Operation): void {
  const stream = call.args[operation.stream];
  if (stream?.type.kind !== "pointer") return;
  requireStream(path, call, stream);
  if (path.hasFinished) return;
  checkIndicators(path, call, stream, operation);
  const whence = call.name.startsWith("fseek") ? constantAt(path, call, 2) : undefined;
  if (whence !== undefined && (whence < 0 || whence > LAST_WHENCE) && path.settings.isEnabled(streamCheck)) {
    path.fail(`\`${call.name}\` seeks from ${whence}, which is none of \`SEEK_SET\`, \`SEEK_CUR\` and \`SEEK_END\``, {
      check: streamCheck,
      title: "Wrong origin for a seek",
      cwe: 687,
      track: call.args[2]!,
    });
  }
}

function opens(path: Path, call: CallEvent, kind: HandleKind, more: Partial<Handle> = {}): false | void {
  if (call.instruction.type.kind !== "pointer") return false;
  // As a new object it differs from every other stream, such as `stdin`.
  const flags = HANDLE | FALLIBLE;
  const stream = path.allocate({ storage: "heap", size: undefined, content: "unknown", mayFail: true, flags });
  open(path, call, stream, kind, more);
  followIndicators(path, stream);
  mayHaveFailed(path, stream, deedOf(path, call), isPedantic(path.settings) ? streamCheck : undefined);
  path.returns(stream);
}

/** The stream keeps its arguments, and writes through them later. */
function opensOnMemory(path: Path, call: CallEvent): false | void {
  path.callUnknown();
  for (const { value } of call.args) path.escape(value);
  return opens(path, call, STREAM);
}

/** The result is the stream again, and programs close it by either name, so neither is taken to leak. */
function reopens(path: Path, call: CallEvent): false | void {
  const stream = call.args[2];
  if (!stream) return false;
  requireStream(path, call, stream);
  if (path.hasFinished) return;
  path.escape(stream.value);
  return opens(path, call, STREAM, { isOwned: false });
}

function closes(kind: HandleKind) {
  return (path: Path, call: CallEvent): false | void => {
    const [stream] = call.args;
    if (stream?.type.kind !== "pointer") return false;
    requireStream(path, call, stream);
    if (path.hasFinished) return;
    const subject = keyOf(stream.value);
    const handle = subject && path.get(handles, subject);
    if (handle?.opened && !handle.closed && handle.kind !== kind) {
      const { opened } = handle;
      path.report(
        `${path.describe(stream, "The stream")} comes from \`${opened.by}\` on ${path.lineOf(opened)}, so it must be closed with \`${handle.kind.closer.name}\``,
        { check: streamCheck, title: "Wrong closing function", cwe: 404, track: stream },
      );
    }
    close(path, call, kind);
    if (path.hasFinished) return;
    if (subject) forgetIndicators(path, subject);
    path.returns(path.freshInt(path.kinds.int, { min: -1, ...(kind === STREAM && { max: 0 }), flags: FALLIBLE }));
  };
}

const CLOSERS = new Set(["fclose", "pclose", "_pclose", "closedir"]);

export const streams = defineFamily({
  name: "unix.StreamModeling",
  checks: [streamCheck],
  models: true,
  needs: [uncheckedNull.name],
  on: {
    beforeCall(path, call) {
      if (call.body || CLOSERS.has(call.name)) return;
      for (const argument of call.args) {
        const key =
          argument.type.kind === "pointer" && argument.type.pointee.kind === "record" && keyOf(argument.value);
        if (!key || !path.get(handles, key)) continue;
        requireOpen(path, call, argument);
        if (path.hasFinished) return;
        if (!Object.hasOwn(OPERATIONS, call.name)) forgetIndicators(path, key);
      }
    },
    before: forRows(OPERATIONS, (operation) => (path: Path, call: CallEvent) => beforeOperation(path, call, operation)),
    after: forRows(
      OPERATIONS,
      (operation) => (path: Path, call: CallEvent, result: Value | undefined) =>
        recordOperation(path, call, result, operation),
    ),
    evaluate: {
      ...forNames("fopen fopen64 _wfopen tmpfile tmpfile64", (path: Path, call: CallEvent) =>
        opens(path, call, STREAM),
      ),
      ...forNames("popen _popen", (path: Path, call: CallEvent) => opens(path, call, PIPE)),
      fdopen: (path, call) => opens(path, call, STREAM, { underlying: adopt(path, call.args[0]?.value, DESCRIPTOR) }),
      ...forNames("fmemopen open_memstream open_wmemstream fopencookie", opensOnMemory),
      ...forNames("freopen freopen64", reopens),
      fclose: closes(STREAM),
      ...forNames("pclose _pclose", closes(PIPE)),
      feof: (path, call) => askIndicator(path, call, "eof"),
      ferror: (path, call) => askIndicator(path, call, "error"),
      clearerr: clearIndicators,
    },
  },
});
