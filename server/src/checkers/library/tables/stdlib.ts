/** <stdlib.h>, <time.h>, <locale.h>, <signal.h> and <assert.h>. */
import type { Value } from "../../../engine/values/value";
import type { LibraryCall } from "../call";
import {
  address,
  allocated,
  any,
  atLeast,
  between,
  command,
  derived,
  fixed,
  kept,
  never,
  object,
  optional,
  orNothing,
  orNull,
  out,
  random,
  released,
  setsErrno,
  status,
  string,
  stringBuffer,
  unknown,
  untrusted,
  writes,
  zeroed,
  buffer,
} from "../combinators";
import { writeArguments } from "../effects";
import type { Models } from "../model";

const RAND_MAX = 0x7fffffff;
const parsed = setsErrno(derived(unknown));
/** The result of a call whose null programs have good reasons not to expect. */
const staticData = setsErrno(orNothing(address));

/** The number that a known text spells in decimal. */
function decimal(call: LibraryCall): Value | undefined {
  const digits = /^\s*[-+]?\d{1,9}(?!\d)/.exec(call.text(1) ?? "");
  return digits ? Number(digits[0]) + 0 : undefined;
}

/** `strtol` and its kin leave in their second argument a pointer that is never null. */
function parseNumber(call: LibraryCall): void {
  const { path } = call;
  const [end, { type }] = [call.place(2), call.arg(2)];
  if (!end || type.kind !== "pointer" || type.pointee.kind !== "pointer") return writeArguments(call);
  path.write(end, type.pointee, path.fresh(type.pointee, { min: 1, flags: call.inputFlags() }));
}

// prettier-ignore
export const STDLIB: Models = {
  "malloc valloc": { args: [any], result: orNull(allocated(1)) },
  calloc: { args: [any, any], result: orNull(zeroed(1, 2)) },
  "aligned_alloc memalign": { args: [any, any], result: orNull(allocated(2)) },
  realloc: { args: [released, any], result: orNull(allocated(2)) },
  reallocarray: { args: [released, any, any], result: orNull(allocated(2, 3)) },
  free: { args: [released] },

  "exit _exit _Exit quick_exit thrd_exit": { args: [any], result: never },
  "abort __stack_chk_fail __chk_fail": { args: [], result: never },
  "__assert_fail __assert_perror_fail __assert_rtn __assert_func __assert __assert2 _assert _wassert": { args: [], rest: any, result: never },
  
  "atexit at_quick_exit": { args: [any] },
  system: { args: [optional(command)], result: setsErrno(unknown) },
  "getenv secure_getenv": { args: [string], result: untrusted(orNothing(address)) },
  setenv: { args: [string, string, any], result: status },
  unsetenv: { args: [string], result: status },
  putenv: { args: [{ ...string, isKept: true }], result: setsErrno(unknown) },
  signal: { args: [any, any], result: setsErrno(unknown) },
  raise: { args: [any], callsBack: true },

  "atoi atol atoll": { args: [string], result: parsed, effect: decimal },
  atof: { args: [string], result: parsed },
  "strtol strtoul strtoll strtoull strtoimax strtoumax | wcstol wcstoul wcstoll wcstoull wcstoimax wcstoumax": { args: [string, optional(out), any], result: parsed, effect: parseNumber },
  "strtod strtof strtold | wcstod wcstof wcstold": { args: [string, optional(out)], result: parsed, effect: parseNumber },

  "rand random lrand48": { args: [], result: random(between(0, RAND_MAX)) },
  rand_r: { args: [out], result: random(between(0, RAND_MAX)) },
  "mrand48 drand48 arc4random": { args: [], result: random(unknown) },
  "srand srandom srand48": { args: [any] },
  qsort: { args: [kept, any, any, object], callsBack: true },
  bsearch: { args: [any, any, any, any, object], result: orNothing(address), callsBack: true },

  time: { args: [optional(out)] },
  clock: { args: [] },
  difftime: { args: [any, any] },
  "mktime timegm": { args: [out], result: setsErrno(unknown) },
  "gmtime localtime asctime ctime": { args: [object], result: staticData },
  "gmtime_r localtime_r": { args: [object, out], result: staticData },
  "asctime_r ctime_r": { args: [object, writes(fixed(26))], result: staticData },
  "strftime | wcsftime": { args: [stringBuffer(2), any, string, any], result: atLeast(0) },
  timespec_get: { args: [out, any] },
  setlocale: { args: [any, optional(string)], result: staticData },
  localeconv: { args: [], result: address },
  getrandom: { args: [buffer(2), any, any], result: setsErrno(atLeast(-1)) },
  getentropy: { args: [writes(2), any], result: status },
  arc4random_buf: { args: [writes(2), any] },
};
