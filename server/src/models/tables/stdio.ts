/** <stdio.h> and its twins in <wchar.h>. */
import type { Argument, Row, Rows, StreamOperation } from "../model";
import {
  acquired,
  address,
  adopts,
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
  named,
  never,
  object,
  optional,
  orMinusOne,
  orNothing,
  orNull,
  out,
  partly,
  product,
  reads,
  releases,
  setsErrno,
  status,
  string,
  stringBuffer,
  unknown,
  unknownSize,
  untrusted,
  upTo,
  uses,
  wide,
  within,
  writes,
} from "../words";

const stream = uses("stream", object);
const newStream = acquired("stream", orNull(address));
/** A count or `EOF`. Programs rightly ignore it, and look at `ferror` or at the result of `fclose`. */
const printed = setsErrno(atLeast(-1));
const byteOrEof = setsErrno(between(-1, 255));
const unbounded: Argument = { ...writes(unknownSize), terminates: true };

const prints = (...before: Argument[]): Row => ({
  args: [...before, format],
  rest: any,
  result: printed,
  check: "printed",
  effect: "storeCounts",
});
const printsList = (...before: Argument[]): Row => ({
  args: [...before, format, any],
  result: printed,
  traits: ["consumesList"],
});
const scans = (...before: Argument[]): Row => ({
  args: [...before, format],
  rest: input(any),
  result: setsErrno(unknown),
  check: "scanned",
  effect: "scan",
});
const scansList = (...before: Argument[]): Row => ({
  args: [...before, format, kept],
  result: printed,
  traits: ["consumesList"],
});
const intoBuffer = { result: printed, isStringFunction: true, effect: "printToBuffer" } as const;
const intoSized = { ...intoBuffer, effect: "printToSized" } as const;

/** What a call does to the stream's position and indicators. */
const does = (does: StreamOperation["does"], fails?: StreamOperation["fails"]) => ({
  stream: { does, ...(fails && { fails }) },
});
const asks = does("nothing");
const printsToFile = does("write", "negative");
const scansFile = does("scan", "negative");
const readsLine: Partial<Row> = { result: setsErrno(atLeast(-1)), ...scansFile, traits: ["readsLine"] };

// prettier-ignore
export const STDIO: Rows = {
  fopen: { args: [string, string], result: newStream },
  _wfopen: partly({ args: [], result: newStream }),
  fdopen: { args: [adopts("descriptor", descriptor), string], result: newStream },
  freopen: { args: [optional(string), string, stream], result: newStream, traits: ["reopensStream"] },
  fmemopen: { args: [kept, any, string], result: newStream, traits: ["opensOnMemory"] },
  open_memstream: { args: [kept, kept], result: newStream, traits: ["opensOnMemory"] },
  "open_wmemstream fopencookie": partly({ args: [], result: newStream, traits: ["opensOnMemory"] }),
  tmpfile: { args: [], result: newStream },
  "popen _popen": { args: [command, string], result: acquired("pipe", newStream) },
  fclose: { args: [releases("stream", object)], result: status },
  "pclose _pclose": { args: [releases("pipe", object)], result: orMinusOne(atLeast(0)) },
  fflush: { args: [optional(stream)], result: status },
  fileno: { args: [stream], result: orMinusOne(atLeast(0)), effect: "standardDescriptor", ...asks },
  setbuf: { args: [stream, kept], ...asks },
  setvbuf: { args: [stream, kept, any, any], result: setsErrno(unknown), ...asks },
  feof: { args: [stream], ...asks, traits: ["asksEnd"] },
  ferror: { args: [stream], ...asks, traits: ["asksError"] },
  clearerr: { args: [stream], ...asks, traits: ["clearsIndicators"] },
  "flockfile funlockfile ftrylockfile setlinebuf": { args: [stream] },

  "fseek fseeko": { args: [stream, any, within(0, 4, "`SEEK_SET`, `SEEK_CUR` or `SEEK_END`")], result: status, ...does("seek", "nonZero"), traits: ["seeksFrom"] },
  "ftell ftello": { args: [stream], result: orMinusOne(atLeast(0)), ...asks },
  fgetpos: { args: [stream, out], result: setsErrno(unknown), ...asks },
  fsetpos: { args: [stream, object], result: setsErrno(unknown), ...does("seek", "nonZero") },
  rewind: { args: [stream], result: setsErrno(unknown), ...does("rewind") },

  fread: { args: [input(buffer(product(2, 3))), any, any, stream], result: setsErrno(upTo(3)), ...does("read", "short") },
  fwrite: { args: [reads(product(2, 3)), any, any, stream], result: setsErrno(upTo(3)), ...does("write", "short") },
  getc: { args: [stream], result: untrusted(byteOrEof), ...does("read", "negative"), traits: ["blocks"] },
  "fgetc _IO_getc": { args: [stream], result: untrusted(byteOrEof), ...does("read", "negative") },
  getchar: { args: [], result: untrusted(byteOrEof) },
  "fgetwc getwc getw": { args: [stream], result: untrusted(setsErrno(unknown)) },
  getwchar: { args: [], result: untrusted(setsErrno(unknown)) },
  "fputc putc": { args: [any, stream], result: byteOrEof, ...printsToFile },
  _IO_putc: partly({ args: [any, stream], ...printsToFile }),
  ungetc: { args: [any, stream], result: byteOrEof, ...does("unread") },
  putchar: { args: [any], result: byteOrEof },
  "fputwc putwc ungetwc": { args: [any, stream], result: setsErrno(unknown) },
  "fgets | fgetws": { args: [input(stringBuffer(2)), any, stream], result: setsErrno(orNull(argument(1))), ...does("scan", "null"), traits: ["blocks"] },
  gets: { args: [input({ ...unbounded, writes: named("line") })], result: setsErrno(orNull(argument(1))) },
  getline: { args: [input(out), out, stream], ...readsLine },
  getdelim: { args: [input(out), out, any, stream], ...readsLine },
  readline: { args: [optional(string)], result: untrusted(orNothing(address)) },
  puts: { args: [string], result: printed },
  fputs: { args: [string, stream], result: printed, ...printsToFile },
  fputws: { args: [wide(string), stream], result: printed, ...printsToFile },
  perror: { args: [optional(string)] },

  "printf | wprintf": prints(),
  "fprintf | fwprintf": { ...prints(stream), ...printsToFile },
  dprintf: prints(descriptor),
  "vprintf | vwprintf": printsList(),
  "vfprintf | vfwprintf": { ...printsList(stream), ...printsToFile },
  vdprintf: printsList(descriptor),
  sprintf: { ...prints(unbounded), ...intoBuffer, check: "printedFits", traits: ["writesNumbers"] },
  vsprintf: { ...printsList(unbounded), ...intoBuffer },
  "snprintf | swprintf": { ...prints(stringBuffer(2), any), ...intoSized, traits: ["writesNumbers"] },
  "vsnprintf | vswprintf": { ...printsList(stringBuffer(2), any), ...intoSized },
  asprintf: { args: [out, format], rest: any, result: printed, check: "printed", traits: ["allocatesFormatted", "writesNumbers"] },
  vasprintf: { ...printsList(out), traits: ["allocatesFormatted", "consumesList"] },
  syslog: { ...prints(any), result: unknown },
  vsyslog: { ...printsList(any), result: unknown },
  setproctitle: { ...prints(), args: [optional(format)] },
  "warn warnx": { ...prints(), args: [optional(format)], result: unknown },
  "err errx": { ...prints(), args: [any, optional(format)], result: never },
  "verr verrx": { args: [any, optional(format), any], result: never },

  "scanf | wscanf": scans(),
  "fscanf | fwscanf": { ...scans(stream), ...scansFile },
  "sscanf | swscanf": { ...scans(string), rest: any },
  "vscanf | vwscanf": scansList(),
  "vfscanf | vfwscanf": { ...scansList(stream), ...scansFile },
  "vsscanf | vswscanf": scansList(string),

  remove: { args: [string], result: status },
  rename: { args: [string, string], result: status },
  tmpnam: { args: [optional(writes(fixed(20)))], result: orNothing(address) },
};
