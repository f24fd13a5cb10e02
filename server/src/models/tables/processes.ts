/** POSIX processes, signals, users and clocks. */
import type { Argument, Rows } from "../model";
import {
  address,
  any,
  atLeast,
  between,
  command,
  input,
  kept,
  object,
  optional,
  orMinusOne,
  orNothing,
  out,
  setsErrno,
  status,
  string,
  stringBuffer,
  unknown,
  untrusted,
} from "../words";

/** It returns only if it fails. */
const replaced = orMinusOne(between(-1, -1));
const commandWord: Argument = { sink: "command" };
const entry = setsErrno(orNothing(address));

// prettier-ignore
export const PROCESSES: Rows = {
  fork: { args: [], result: orMinusOne(atLeast(0)) },
  "execl execlp execle _execl _execlp": { args: [command], rest: commandWord, result: replaced },
  "execv execvp _execv _execvp": { args: [command, commandWord], result: replaced },
  "execve execvpe": { args: [command, commandWord, any], result: replaced },
  "posix_spawn posix_spawnp": { args: [optional(out), command, any, any, commandWord, any], result: atLeast(0) },
  dlopen: { args: [optional(command), any], result: entry, callsBack: true },
  dlsym: { args: [any, string], result: entry },
  dlerror: { args: [], result: orNothing(address), traits: ["lends"] },
  wait: { args: [optional(out)], result: orMinusOne(atLeast(0)) },
  waitpid: { args: [any, optional(out), any], result: orMinusOne(atLeast(0)) },
  getpid: { args: [], result: atLeast(1) },
  "getppid getpgrp": { args: [], result: atLeast(0) },
  "getuid geteuid getgid getegid": { args: [] },
  setsid: { args: [], result: orMinusOne(atLeast(0)) },
  "setuid seteuid setgid setegid": { args: [any], result: status },
  "setpgid setreuid setregid": { args: [any, any], result: status },
  "getrlimit getrusage clock_gettime clock_getres": { args: [any, optional(out)], result: status },
  setrlimit: { args: [any, object], result: status },
  sysconf: { args: [any], result: setsErrno(atLeast(-1)) },
  getpagesize: { args: [], result: between(512, 2 ** 30) },
  uname: { args: [out], result: status },

  // A handler may run during these, and write to the program's variables.
  kill: { args: [any, any], result: status, callsBack: true },
  pause: { args: [], result: replaced, callsBack: true },
  sleep: { args: [any], result: setsErrno(unknown), callsBack: true, traits: ["blocks"] },
  usleep: { args: [any], result: setsErrno(unknown), callsBack: true },
  nanosleep: { args: [object, optional(out)], result: status, callsBack: true },
  alarm: { args: [any] },
  "sigaction sigprocmask": { args: [any, any, optional(out)], result: status },
  "sigemptyset sigfillset": { args: [out], result: status },
  "sigaddset sigdelset": { args: [out, any], result: status },
  gettimeofday: { args: [optional(out), kept], result: status },

  "getpwnam getgrnam": { args: [string], result: entry, traits: ["lends"] },
  "getpwuid getgrgid ttyname": { args: [any], result: entry, traits: ["lends"] },
  getlogin: { args: [], result: untrusted(entry), traits: ["lends"] },
  getlogin_r: { args: [input(stringBuffer(2)), any], result: atLeast(0) },
  ttyname_r: { args: [any, stringBuffer(3), any], result: atLeast(0) },
  getpass: { args: [string], result: untrusted(entry) },
};
