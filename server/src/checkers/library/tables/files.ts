/** POSIX files, directories and mapped memory. */
import { HANDLE } from "../../../engine/values/value";
import type { LibraryCall } from "../call";
import {
  address,
  any,
  argument,
  atLeast,
  between,
  buffer,
  derived,
  descriptor,
  directory,
  elements,
  handle,
  input,
  kept,
  newDescriptor,
  nonNegative,
  object,
  optional,
  orMinusOne,
  orNothing,
  orNull,
  out,
  reads,
  setsErrno,
  status,
  string,
  stringBuffer,
  unknown,
  unknownSize,
  untrusted,
  upTo,
  within,
  writes,
} from "../combinators";
import type { Argument, Model, Models } from "../model";
import { readVector } from "../vectors";

const path = string;
/** A template whose last characters are replaced. */
const template: Argument = { ...string, writes: (call, position) => call.length(position) };
export const transferred = (size: number) => orMinusOne(upTo(size));
export const received = (size: number) => untrusted(transferred(size));
export const descriptorPair = writes(elements(() => 2));

/** Writes two new descriptors through the argument, and gives the call's result. They are -1 if it fails. */
export const opensPair = (position: number) => (call: LibraryCall) => {
  const { path, event } = call;
  const [at, { int }] = [call.place(position), path.kinds];
  if (!at) return undefined;
  const failing = event.instruction.result === "used" ? path.fork() : undefined;
  failing?.overwrite(at, int.bits / 4);
  failing?.returns(-1);
  for (const offset of [at.offset, at.offset + int.bits / 8]) {
    path.writeInt({ ...at, offset }, int, path.freshInt(int, { min: 0, flags: HANDLE }));
  }
  return 0;
};

const changes = (...args: Argument[]): Model => ({ args, result: status });

// prettier-ignore
export const FILES: Models = {
  "open _open": { args: [path, any], rest: any, result: newDescriptor },
  openat: { args: [directory, path, any], rest: any, result: newDescriptor },
  creat: { args: [path, any], result: newDescriptor },
  shm_open: { args: [path, any, any], result: newDescriptor },
  memfd_create: { args: [string, any], result: newDescriptor },
  mkstemp: { args: [template], result: newDescriptor },
  "mkostemp mkstemps": { args: [template, any], result: newDescriptor },
  mkdtemp: { args: [template], result: orNull(argument(1)) },
  dup: { args: [descriptor], result: newDescriptor },
  dup2: { args: [descriptor, descriptor], result: orMinusOne(atLeast(0)) },
  dup3: { args: [descriptor, descriptor, any], result: orMinusOne(atLeast(0)) },
  pipe: { ...changes(descriptorPair), effect: opensPair(1) },
  pipe2: { ...changes(descriptorPair, any), effect: opensPair(1) },
  // Closing -1 is a common and harmless way to clean up.
  "close _close": changes(within(-1, 0x7fffffff, "a file descriptor")),
  "fcntl ioctl": { args: [descriptor, any], rest: kept, result: setsErrno(unknown) },
  isatty: { args: [any], result: setsErrno(between(0, 1)) },

  read: { args: [descriptor, input(buffer(3)), any], result: received(3) },
  pread: { args: [descriptor, input(buffer(3)), any, any], result: received(3) },
  write: { args: [descriptor, reads(3), any], result: transferred(3) },
  pwrite: { args: [descriptor, reads(3), any, any], result: transferred(3) },
  readv: { args: [descriptor, any, nonNegative], result: orMinusOne(atLeast(0)), effect: readVector },
  writev: { args: [descriptor, any, nonNegative], result: orMinusOne(atLeast(0)) },
  lseek: { args: [descriptor, any, within(0, 4, "`SEEK_SET`, `SEEK_CUR` or `SEEK_END`")], result: orMinusOne(atLeast(0)) },
  "fsync fdatasync fchdir": changes(descriptor),
  "ftruncate fchmod flock": changes(descriptor, any),
  "fchown lockf": changes(descriptor, any, any),
  futimens: changes(descriptor, any),

  "stat lstat statvfs statfs": changes(path, out),
  "fstat fstatvfs fstatfs": changes(descriptor, out),
  fstatat: changes(directory, path, out, any),
  "unlink rmdir chdir chroot shm_unlink": changes(path),
  "access chmod mkdir mkfifo truncate utime utimes": changes(path, any),
  "chown lchown mknod": changes(path, any, any),
  "link symlink": changes(path, path),
  "unlinkat mkdirat mkfifoat": changes(directory, path, any),
  "faccessat fchmodat mknodat": changes(directory, path, any, any),
  utimensat: changes(directory, optional(path), any, any),
  fchownat: changes(directory, path, any, any, any),
  renameat: changes(directory, path, directory, path),
  linkat: changes(directory, path, directory, path, any),
  symlinkat: changes(path, directory, path),
  readlink: { args: [path, input(buffer(3)), any], result: received(3) },
  readlinkat: { args: [directory, path, input(buffer(4)), any], result: received(4) },
  realpath: { args: [path, optional(writes(unknownSize))], result: derived(orNull(argument(2))) },
  getcwd: { args: [optional(input(stringBuffer(2))), any], result: orNull(argument(1)) },
  "basename __xpg_basename dirname": { args: [optional({ ...string, writes: unknownSize })], result: derived(address) },
  pathconf: { args: [path, any], result: setsErrno(atLeast(-1)) },
  fpathconf: { args: [descriptor, any], result: setsErrno(atLeast(-1)) },
  fnmatch: { args: [string, string, any] },
  umask: { args: [any] },

  opendir: { args: [path], result: handle(orNull(address)) },
  fdopendir: { args: [descriptor], result: handle(orNull(address)) },
  readdir: { args: [object], result: untrusted(setsErrno(orNothing(address))) },
  closedir: changes(object),
  // POSIX allows a failure, but no system fails on an open directory.
  dirfd: { args: [object], result: atLeast(0) },
  rewinddir: { args: [object] },
  telldir: { args: [object], result: orMinusOne(atLeast(0)) },
  seekdir: { args: [object, any] },

  poll: { args: [optional(writes(elements(2))), any, any], result: orMinusOne(atLeast(0)) },
  select: { args: [nonNegative, optional(out), optional(out), optional(out), optional(out)], result: orMinusOne(atLeast(0)) },
  "epoll_create epoll_create1 inotify_init1": { args: [any], result: newDescriptor },
  "eventfd timerfd_create": { args: [any, any], result: newDescriptor },
  "inotify_init kqueue": { args: [], result: newDescriptor },
  epoll_ctl: changes(descriptor, any, descriptor, kept),
  epoll_wait: { args: [descriptor, buffer(elements(3)), any, any], result: transferred(3) },

  mmap: { args: [any, within(1, 2n ** 64n, "a length that is not zero"), any, any, within(-1, 0x7fffffff, "a file descriptor or -1"), any], result: setsErrno(unknown) },
  "munmap mlock munlock": changes(any, any),
  "mprotect msync madvise": changes(any, any, any),
  posix_memalign: { args: [out, any, any], result: atLeast(0) },
};
