/** <stdio.h> and its twins in <wchar.h>. The states of streams belong to `unix.Stream`. */
import { TAINTED, type Value } from "../../../engine/values/value";
import { checkPrinted, checkPrintedFits, printToBuffer, storeCounts } from "../../strings/printing";
import { checkScanned, scan } from "../../strings/scanning";
import { freshLength } from "../../strings/writing";
import type { LibraryCall } from "../call";
import {
  address,
  any,
  argument,
  atLeast,
  between,
  buffer,
  command,
  descriptor,
  fixed,
  format,
  input,
  kept,
  never,
  object,
  optional,
  orMinusOne,
  orNothing,
  orNull,
  out,
  product,
  reads,
  setsErrno,
  status,
  string,
  stringBuffer,
  unknown,
  unknownSize,
  untrusted,
  upTo,
  wide,
  within,
  writes,
} from "../combinators";
import type { Argument, Model, Models } from "../model";

const stream = object;
const newStream = orNull(address);
/** A count or `EOF`. Programs rightly ignore it, and look at `ferror` or at the result of `fclose`. */
const printed = setsErrno(atLeast(-1));
const byteOrEof = setsErrno(between(-1, 255));
const unbounded: Argument = { ...writes(unknownSize), terminates: true };

const prints = (...before: Argument[]): Model => ({
  args: [...before, format],
  rest: any,
  result: printed,
  check: checkPrinted,
  effect: storeCounts,
});
const printsList = (...before: Argument[]): Model => ({ args: [...before, format, any], result: printed });
const scans = (...before: Argument[]): Model => ({
  args: [...before, format],
  rest: input(any),
  result: setsErrno(unknown),
  check: checkScanned,
  effect: scan,
});
const scansList = (...before: Argument[]): Model => ({ args: [...before, format, kept], result: printed });
const intoBuffer = { result: printed, isStringFunction: true, effect: (call: LibraryCall) => printToBuffer(call) };
const intoSized = { ...intoBuffer, effect: (call: LibraryCall) => printToBuffer(call, call.size(2)) };

const STANDARD_STREAMS = /^\(?&?_*std(in|out|err)p?\)?$/;

/** The standard streams are open from the start, so they have descriptors. */
function standardDescriptor({ path, args }: LibraryCall): Value | undefined {
  const stream = STANDARD_STREAMS.exec(path.spell(args[0]) ?? "")?.[1];
  return stream === undefined ? undefined : ["in", "out", "err"].indexOf(stream);
}

// prettier-ignore
export const STDIO: Models = {
  fopen: { args: [string, string], result: newStream },
  fdopen: { args: [descriptor, string], result: newStream },
  freopen: { args: [optional(string), string, stream], result: newStream },
  fmemopen: { args: [kept, any, string], result: newStream },
  open_memstream: { args: [kept, kept], result: newStream },
  tmpfile: { args: [], result: newStream },
  "popen _popen": { args: [command, string], result: newStream },
  fclose: { args: [stream], result: status },
  "pclose _pclose": { args: [stream], result: orMinusOne(atLeast(0)) },
  fflush: { args: [optional(stream)], result: status },
  fileno: { args: [stream], result: orMinusOne(atLeast(0)), effect: standardDescriptor },
  setbuf: { args: [stream, kept] },
  setvbuf: { args: [stream, kept, any, any], result: setsErrno(unknown) },
  "feof ferror clearerr flockfile funlockfile ftrylockfile setlinebuf": { args: [stream] },

  "fseek fseeko": { args: [stream, any, within(0, 4, "`SEEK_SET`, `SEEK_CUR` or `SEEK_END`")], result: status },
  "ftell ftello": { args: [stream], result: orMinusOne(atLeast(0)) },
  fgetpos: { args: [stream, out], result: setsErrno(unknown) },
  fsetpos: { args: [stream, object], result: setsErrno(unknown) },
  rewind: { args: [stream], result: setsErrno(unknown) },

  fread: { args: [input(buffer(product(2, 3))), any, any, stream], result: setsErrno(upTo(3)) },
  fwrite: { args: [reads(product(2, 3)), any, any, stream], result: setsErrno(upTo(3)) },
  "fgetc getc _IO_getc": { args: [stream], result: untrusted(byteOrEof) },
  getchar: { args: [], result: untrusted(byteOrEof) },
  "fgetwc getwc getw": { args: [stream], result: untrusted(setsErrno(unknown)) },
  getwchar: { args: [], result: untrusted(setsErrno(unknown)) },
  "fputc putc ungetc": { args: [any, stream], result: byteOrEof },
  putchar: { args: [any], result: byteOrEof },
  "fputwc putwc ungetwc": { args: [any, stream], result: setsErrno(unknown) },
  "fgets | fgetws": { args: [input(stringBuffer(2)), any, stream], result: setsErrno(orNull(argument(1))) },
  gets: { args: [input({ ...unbounded, writes: (call) => call.plus(freshLength(call, 0, Infinity, TAINTED), 1) })], result: setsErrno(orNull(argument(1))) },
  getline: { args: [input(out), out, stream], result: setsErrno(atLeast(-1)) },
  getdelim: { args: [input(out), out, any, stream], result: setsErrno(atLeast(-1)) },
  readline: { args: [optional(string)], result: untrusted(orNothing(address)) },
  puts: { args: [string], result: printed },
  fputs: { args: [string, stream], result: printed },
  fputws: { args: [wide(string), stream], result: printed },
  perror: { args: [optional(string)] },

  "printf | wprintf": prints(),
  "fprintf | fwprintf": prints(stream),
  dprintf: prints(descriptor),
  "vprintf | vwprintf": printsList(),
  "vfprintf | vfwprintf": printsList(stream),
  vdprintf: printsList(descriptor),
  sprintf: { ...prints(unbounded), ...intoBuffer, check: checkPrintedFits },
  vsprintf: { ...printsList(unbounded), ...intoBuffer },
  "snprintf | swprintf": { ...prints(stringBuffer(2), any), ...intoSized },
  "vsnprintf | vswprintf": { ...printsList(stringBuffer(2), any), ...intoSized },
  asprintf: { args: [out, format], rest: any, result: printed, check: checkPrinted },
  vasprintf: printsList(out),
  syslog: { ...prints(any), result: unknown },
  vsyslog: { ...printsList(any), result: unknown },
  setproctitle: { ...prints(), args: [optional(format)] },
  "warn warnx": { ...prints(), args: [optional(format)], result: unknown },
  "err errx": { ...prints(), args: [any, optional(format)], result: never },
  "verr verrx": { args: [any, optional(format), any], result: never },

  "scanf | wscanf": scans(),
  "fscanf | fwscanf": scans(stream),
  "sscanf | swscanf": { ...scans(string), rest: any },
  "vscanf | vwscanf": scansList(),
  "vfscanf | vfwscanf": scansList(stream),
  "vsscanf | vswscanf": scansList(string),

  remove: { args: [string], result: status },
  rename: { args: [string, string], result: status },
  tmpnam: { args: [optional(writes(fixed(20)))], result: orNothing(address) },
};
