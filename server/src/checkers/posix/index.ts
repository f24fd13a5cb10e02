import type { Checker } from "../../engine/checker";
import { unixApi } from "./api";
import { chroot } from "./chroot";
import { invalidPointer } from "./invalid-pointer";
import { mmapWriteExec } from "./mmap-write-exec";
import { putenvStackArray } from "./putenv-stack-array";
import { setgidSetuidOrder } from "./setgid-setuid-order";
import { vfork } from "./vfork";

export const posixCheckers: readonly Checker[] = [
  unixApi,
  chroot,
  vfork,
  mmapWriteExec,
  putenvStackArray,
  setgidSetuidOrder,
  invalidPointer,
];
