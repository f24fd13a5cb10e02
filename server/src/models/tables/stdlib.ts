/** <stdlib.h>, <time.h>, <locale.h>, <signal.h> and <assert.h>. */
import type { Rows } from "../model";
import {
  address,
  any,
  atLeast,
  between,
  buffer,
  command,
  derived,
  fixed,
  kept,
  never,
  object,
  optional,
  orNothing,
  out,
  random,
  setsErrno,
  status,
  string,
  stringBuffer,
  unknown,
  untrusted,
  writes,
} from "../words";

const RAND_MAX = 0x7fffffff;
const parsed = setsErrno(derived(unknown));
/** The result of a call whose null programs have good reasons not to expect. */
const staticData = setsErrno(orNothing(address));

// prettier-ignore
export const STDLIB: Rows = {
  "exit _exit _Exit quick_exit thrd_exit": { args: [any], result: never },
  "abort __stack_chk_fail __chk_fail": { args: [], result: never },
  "__assert_fail __assert_perror_fail __assert_rtn __assert_func __assert __assert2 _assert _wassert": { args: [], rest: any, result: never },
  
  "atexit at_quick_exit": { args: [any] },
  system: { args: [optional(command)], result: setsErrno(unknown) },
  "getenv secure_getenv": { args: [string], result: untrusted(orNothing(address)), traits: ["lends", "readsEnvironment"] },
  setenv: { args: [string, string, any], result: status },
  unsetenv: { args: [string], result: status },
  putenv: { args: [{ ...string, isKept: true }], result: setsErrno(unknown) },
  signal: { args: [any, any], result: setsErrno(unknown) },
  raise: { args: [any], callsBack: true },

  "atoi atol atoll": { args: [string], result: parsed, effect: "parseDecimal" },
  atof: { args: [string], result: parsed },
  "strtol strtoul strtoll strtoull strtoimax strtoumax | wcstol wcstoul wcstoll wcstoull wcstoimax wcstoumax": { args: [string, optional(out), any], result: parsed, effect: "parseNumber" },
  "strtod strtof strtold | wcstod wcstof wcstold": { args: [string, optional(out)], result: parsed, effect: "parseNumber" },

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
  "gmtime localtime asctime ctime": { args: [object], result: staticData, traits: ["lends"] },
  "gmtime_r localtime_r": { args: [object, out], result: staticData },
  "asctime_r ctime_r": { args: [object, writes(fixed(26))], result: staticData },
  "strftime | wcsftime": { args: [stringBuffer(2), any, string, any], result: atLeast(0) },
  timespec_get: { args: [out, any] },
  setlocale: { args: [any, optional(string)], result: staticData, traits: ["lends"] },
  localeconv: { args: [], result: address, traits: ["lends"] },
  getrandom: { args: [buffer(2), any, any], result: setsErrno(atLeast(-1)) },
  getentropy: { args: [writes(2), any], result: status },
  arc4random_buf: { args: [writes(2), any] },
};
