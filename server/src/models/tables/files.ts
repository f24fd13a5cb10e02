/** POSIX files, directories and mapped memory. */
import type { Argument, Row, Rows } from "../model";
import {
  acquired,
  address,
  adopts,
  any,
  argument,
  atLeast,
  between,
  buffer,
  derived,
  descriptor,
  descriptorPair,
  directory,
  elements,
  input,
  keeps,
  kept,
  named,
  newDescriptor,
  nonNegative,
  object,
  optional,
  orMinusOne,
  orNothing,
  orNull,
  out,
  partly,
  reads,
  receives,
  releases,
  releasesPart,
  reopens,
  setsErrno,
  status,
  string,
  stringBuffer,
  unknown,
  unknownSize,
  untrusted,
  upTo,
  uses,
  within,
  writes,
} from "../words";

const path = string;
/** A template whose last characters are replaced. */
const template: Argument = { ...string, writes: named("ownLength") };
export const transferred = (size: number) => orMinusOne(upTo(size));
export const received = (size: number) => untrusted(transferred(size));

const folder = uses("folder", object);
/** The descriptor holds a lock, or the kernel will give it back. */
const watched = keeps("descriptor", descriptor);
/** With no buffer for it, the result is a new block. */
const unlessGiven = (position: number) => acquired("malloc", orNull(argument(position)), { unless: position });

const changes = (...args: Argument[]): Row => ({ args, result: status });

// prettier-ignore
export const FILES: Rows = {
  "open _open": { args: [path, any], rest: any, result: newDescriptor, traits: ["takesOpenFlags"] },
  openat: { args: [directory, path, any], rest: any, result: newDescriptor, traits: ["takesOpenFlags"] },
  creat: { args: [path, any], result: newDescriptor },
  shm_open: { args: [path, any, any], result: newDescriptor },
  memfd_create: { args: [string, any], result: newDescriptor },
  mkstemp: { args: [template], result: newDescriptor },
  "mkostemp mkstemps": { args: [template, any], result: newDescriptor },
  mkdtemp: { args: [template], result: orNull(argument(1)) },
  dup: { args: [descriptor], result: newDescriptor },
  dup2: { args: [descriptor, reopens("descriptor", descriptor)], result: orMinusOne(atLeast(0)) },
  dup3: { args: [descriptor, reopens("descriptor", descriptor), any], result: orMinusOne(atLeast(0)) },
  pipe: { ...changes(descriptorPair), effect: "openPair" },
  pipe2: { ...changes(descriptorPair, any), effect: "openPair" },
  // Closing -1 is a common and harmless way to clean up.
  "close _close": changes(releases("descriptor", within(-1, 0x7fffffff, "a file descriptor"))),
  fcntl: { args: [descriptor, any], rest: kept, result: setsErrno(unknown), traits: ["controlsFile"] },
  ioctl: { args: [descriptor, any], rest: kept, result: setsErrno(unknown) },
  isatty: { args: [any], result: setsErrno(between(0, 1)) },

  read: { args: [descriptor, input(buffer(3)), any], result: received(3), traits: ["blocks"] },
  pread: { args: [descriptor, input(buffer(3)), any, any], result: received(3) },
  write: { args: [descriptor, reads(3), any], result: transferred(3), traits: ["sends"] },
  pwrite: { args: [descriptor, reads(3), any, any], result: transferred(3) },
  readv: { args: [descriptor, any, nonNegative], result: orMinusOne(atLeast(0)), effect: "readVector" },
  writev: { args: [descriptor, any, nonNegative], result: orMinusOne(atLeast(0)) },
  lseek: { args: [descriptor, any, within(0, 4, "`SEEK_SET`, `SEEK_CUR` or `SEEK_END`")], result: orMinusOne(atLeast(0)) },
  "fsync fdatasync fchdir": changes(descriptor),
  "ftruncate fchmod": changes(descriptor, any),
  flock: changes(watched, any),
  fchown: changes(descriptor, any, any),
  lockf: changes(watched, any, any),
  "sendfile tcgetattr tcsetattr posix_fadvise posix_fallocate": partly({ args: [descriptor] }),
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
  realpath: { args: [path, optional(writes(unknownSize))], result: derived(unlessGiven(2)) },
  getcwd: { args: [optional(input(stringBuffer(2))), any], result: unlessGiven(1) },
  "basename __xpg_basename dirname": { args: [optional({ ...string, writes: unknownSize })], result: derived(address) },
  pathconf: { args: [path, any], result: setsErrno(atLeast(-1)) },
  fpathconf: { args: [descriptor, any], result: setsErrno(atLeast(-1)) },
  fnmatch: { args: [string, string, any] },
  umask: { args: [any] },

  opendir: { args: [path], result: acquired("folder", orNull(address)) },
  fdopendir: { args: [adopts("descriptor", descriptor)], result: acquired("folder", orNull(address)) },
  readdir: { args: [folder], result: untrusted(setsErrno(orNothing(address))), traits: ["lends"] },
  readdir_r: partly({ args: [folder] }),
  closedir: changes(releases("folder", object)),
  // POSIX allows a failure, but no system fails on an open directory.
  dirfd: { args: [folder], result: atLeast(0) },
  rewinddir: { args: [folder] },
  telldir: { args: [folder], result: orMinusOne(atLeast(0)) },
  seekdir: { args: [folder, any] },

  poll: { args: [optional(writes(elements(2))), any, any], result: orMinusOne(atLeast(0)) },
  select: { args: [nonNegative, optional(out), optional(out), optional(out), optional(out)], result: orMinusOne(atLeast(0)) },
  "epoll_create epoll_create1 inotify_init1": { args: [any], result: newDescriptor },
  "eventfd timerfd_create": { args: [any, any], result: newDescriptor },
  "inotify_init kqueue": { args: [], result: newDescriptor },
  epoll_ctl: changes(descriptor, any, watched, kept),
  epoll_wait: { args: [descriptor, buffer(elements(3)), any, any], result: transferred(3) },

  mmap: { args: [any, within(1, 2n ** 64n, "a length that is not zero"), any, any, within(-1, 0x7fffffff, "a file descriptor or -1"), any], result: acquired("mapping", setsErrno(unknown), { unless: 1, size: 2 }), traits: ["protects"] },
  munmap: changes(releasesPart("mapping", 2), any),
  "mlock munlock": changes(uses("mapping"), any),
  mprotect: { ...changes(uses("mapping"), any, any), traits: ["protects"] },
  "msync madvise": changes(uses("mapping"), any, any),
  posix_memalign: { args: [receives("malloc", 3), any, any], result: atLeast(0) },
  "mq_send msgsnd": partly({ args: [], traits: ["sends"] }),
};
