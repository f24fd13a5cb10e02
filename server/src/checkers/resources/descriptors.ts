/** File descriptors, sockets and directory streams. The library's table evaluates the calls. */
import { type CallEvent, defineChecker } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { flagsOf, HANDLE, isTerm, type Value } from "../../engine/values/value";
import { forNames } from "./arguments";
import { adopt, close, type HandleKind, handles, keyOf, open, requireOpen } from "./handles";
import { deedOf } from "./ownership";
import { mayHaveFailed, requireChecked } from "./unchecked";

const STANDARD_ERROR = 2;

export const DESCRIPTOR: HandleKind = {
  get check() {
    return descriptors;
  },
  noun: "descriptor",
  closer: { name: "close", header: "unistd.h" },
  isValid: (path, handle) => path.compare("ge", handle, 0),
  guard: (variable) => `${variable} >= 0`,
  isPermanent: (path, handle) => path.max(handle) <= STANDARD_ERROR,
};

const DIRECTORY: HandleKind = {
  get check() {
    return descriptors;
  },
  noun: "directory stream",
  closer: { name: "closedir", header: "dirent.h" },
  isValid: (_, handle) => handle,
  guard: (variable) => `${variable} != NULL`,
};

const OPENERS = `open open64 openat openat64 creat creat64 socket accept accept4 dup mkstemp mkstemp64 mkostemp mkstemps
  mkostemps epoll_create epoll_create1 eventfd timerfd_create inotify_init inotify_init1 memfd_create shm_open
  posix_openpt kqueue`;

/** The functions whose first argument must be an open descriptor. */
const USERS = `read write pread pwrite pread64 pwrite64 readv writev lseek lseek64 fstat fstat64 fstatfs fstatvfs fsync
  fdatasync ftruncate ftruncate64 fchmod fchown fchdir futimens fcntl fcntl64 ioctl flock lockf dup dup2 dup3 fdopen
  fdopendir dprintf vdprintf openat openat64 fstatat unlinkat mkdirat readlinkat faccessat bind listen accept accept4
  connect shutdown send sendto sendmsg recv recvfrom recvmsg getsockopt setsockopt getsockname getpeername sendfile
  tcgetattr tcsetattr epoll_ctl epoll_wait posix_fadvise posix_fallocate`;

function opens(path: Path, call: CallEvent, result: Value | undefined): void {
  const key = keyOf(result);
  // Who ignores the result counts on getting the lowest free number, as in `close(0); open(…)`.
  if (key && key.flags & HANDLE && call.instruction.result === "used") open(path, call, key, DESCRIPTOR);
}

function opensPair(index: number) {
  return (path: Path, call: CallEvent, status: Value | undefined): void => {
    const pair = call.args[index];
    if (!pair || status === undefined || !isTerm(status)) return;
    for (const end of [0, 1]) {
      const at = path.locate(pair.value, end * path.target.intSize);
      if (!at) return;
      const key = keyOf(path.readInt(at, path.kinds.int));
      if (key && key.flags & HANDLE) open(path, call, key, DESCRIPTOR, { onlyIf: path.compare("eq", status, 0) });
    }
  };
}

function opensDirectory(path: Path, call: CallEvent, result: Value | undefined): void {
  const key = keyOf(result);
  if (!key || !(key.flags & HANDLE)) return;
  const underlying = call.name === "fdopendir" ? adopt(path, call.args[0]?.value, DESCRIPTOR) : undefined;
  open(path, call, key, DIRECTORY, { underlying });
  mayHaveFailed(path, key, deedOf(path, call));
}

function uses(path: Path, call: CallEvent): void {
  const [handle] = call.args;
  if (!handle) return;
  requireOpen(path, call, handle);
  if (handle.type.kind === "pointer") requireChecked(path, handle, handle.site, `is passed to \`${call.name}\``);
}

/** The descriptor is meant to stay open: it holds a lock, or the kernel or a child will give it back. */
function keeps(index: number) {
  return (path: Path, call: CallEvent): void => {
    const kept = call.args[index];
    if (kept && flagsOf(kept.value) & HANDLE) path.escape(kept.value);
  };
}

export const descriptors = defineChecker({
  name: "unix.Descriptor",
  summary: "A file descriptor, socket or `DIR` that is leaked, closed twice, or used after it was closed.",
  doc: `A report carries the exact CWE: 775 for a leak, 675 for a second close and 910 for a use after close. A descriptor
may stay open if it holds a file lock, is watched by \`epoll\`, or is known to be one of the standard three.`,
  cwe: 775,
  cert: ["FIO42-C", "FIO46-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty: `#include <fcntl.h>
#include <unistd.h>
int first_byte(const char *name) {
  unsigned char byte;
  int fd = open(name, O_RDONLY);
  if (fd < 0 || read(fd, &byte, 1) != 1)
    return -1;
  close(fd);
  return byte;
}
`,
    repaired: `#include <fcntl.h>
#include <unistd.h>
int first_byte(const char *name) {
  unsigned char byte;
  int fd = open(name, O_RDONLY);
  if (fd < 0)
    return -1;
  int result = read(fd, &byte, 1) == 1 ? byte : -1;
  close(fd);
  return result;
}
`,
  },
  on: {
    before: forNames(`${USERS} readdir readdir64 readdir_r rewinddir seekdir telldir dirfd`, uses),
    after: {
      ...forNames(OPENERS, opens),
      ...forNames("pipe pipe2", opensPair(0)),
      socketpair: opensPair(3),
      ...forNames("opendir fdopendir", opensDirectory),
      close: (path, call, status) => close(path, call, DESCRIPTOR, status),
      closedir: (path, call) => close(path, call, DIRECTORY),
      ...forNames("flock lockf", keeps(0)),
      ...forNames("fcntl fcntl64", (path: Path, call: CallEvent) => {
        if (call.args[2]?.type.kind === "pointer") keeps(0)(path, call);
      }),
      epoll_ctl: keeps(2),
      // The number is written down for someone else, such as a child.
      ...forNames("sprintf snprintf asprintf", (path: Path, call: CallEvent) => {
        for (const { value, type } of call.args) if (type.kind === "int" && flagsOf(value) & HANDLE) path.escape(value);
      }),
      ...forNames("dup2 dup3", (path: Path, call: CallEvent) => {
        const target = keyOf(call.args[1]?.value);
        if (target && path.get(handles, target)?.closed) path.delete(handles, target);
      }),
    },
    // `if (fd != wanted) close(fd)`: where the two are equal, the descriptor lives on under the other name.
    compare(path, { instruction, left, right }) {
      if (instruction.type.kind !== "int" || !((flagsOf(left.value) | flagsOf(right.value)) & HANDLE)) return;
      if (instruction.operator !== "eq" && instruction.operator !== "ne") return;
      if ([left, right].some(({ value }) => isTerm(value) && path.max(value) <= STANDARD_ERROR)) return;
      for (const { value } of [left, right]) {
        const key = keyOf(value);
        if (key && path.get(handles, key)?.kind === DESCRIPTOR) path.escape(key);
      }
    },
  },
});
