import { flagsOfPackage } from "./harness";

const ISO = `assert.h complex.h ctype.h errno.h fenv.h float.h inttypes.h iso646.h limits.h locale.h math.h setjmp.h
  signal.h stdalign.h stdarg.h stdatomic.h stdbool.h stddef.h stdint.h stdio.h stdlib.h string.h time.h wchar.h wctype.h`;
const POSIX = `arpa/inet.h dirent.h dlfcn.h fcntl.h glob.h netdb.h netinet/tcp.h poll.h pthread.h pwd.h regex.h sched.h
  semaphore.h spawn.h sys/epoll.h sys/mman.h sys/resource.h sys/socket.h sys/stat.h sys/wait.h termios.h threads.h unistd.h`;
const UAPI =
  "linux/bpf.h linux/fs.h linux/if_ether.h linux/input.h linux/io_uring.h linux/netlink.h linux/perf_event.h linux/videodev2.h";

/** Real headers, with the command that compiles them. */
export const HEADER_SETS = [
  { name: "glibc", compiler: "gcc", flags: () => ["-D_GNU_SOURCE"], headers: `${ISO} ${POSIX} tgmath.h` },
  { name: "glibc for i386 in C99", compiler: "gcc", flags: () => ["-m32", "-std=c99"], headers: ISO },
  { name: "gcc", compiler: "gcc", flags: () => ["-mavx2"], headers: "immintrin.h cpuid.h unwind.h" },
  { name: "musl", compiler: "musl-gcc", flags: () => [], headers: `${ISO} ${POSIX} tgmath.h` },
  {
    name: "newlib",
    compiler: "arm-none-eabi-gcc",
    flags: () => ["-mcpu=cortex-m4", "-mthumb"],
    headers: `${ISO} unistd.h`,
  },
  { name: "MinGW", compiler: "x86_64-w64-mingw32-gcc", flags: () => [], headers: `${ISO} winsock2.h windows.h` },
  { name: "Linux", compiler: "gcc", flags: () => [], headers: UAPI },
  { name: "GLib", compiler: "gcc", flags: () => flagsOfPackage("glib-2.0"), headers: "glib.h glib-object.h" },
  { name: "OpenSSL", compiler: "gcc", flags: () => [], headers: "openssl/ssl.h openssl/evp.h openssl/x509v3.h" },
  { name: "CPython", compiler: "gcc", flags: () => flagsOfPackage("python3"), headers: "Python.h" },
];
