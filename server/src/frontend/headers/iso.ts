import { INTEGER_FAMILIES } from "./freestanding";
import { constants, each, includes } from "./writing";

/** What the library's headers share. The attributes are those that glibc has, so that the reports are the same. */
const BASE = `
#define __need_size_t
#define __need_NULL
#include <stddef.h>
#define __need___va_list
#include <stdarg.h>
#define __NONNULL(...) __attribute__((__nonnull__(__VA_ARGS__)))
#define __READS(...) __attribute__((__pure__, __nonnull__(__VA_ARGS__)))
#define __FORMAT(kind, ...) __attribute__((__format__(__##kind##__, __VA_ARGS__)))
#define __NORETURN __attribute__((__noreturn__))
#define __MALLOC __attribute__((__malloc__))
#define __CONST __attribute__((__const__))
struct _IO_FILE;
struct tm;`;

const CHARACTER_CLASSES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit";

/** Functions that string.h has for `char` and wchar.h for `wchar_t`. */
function stringFunctions(str: string, mem: string, char: string, object: string, value: string): string {
  return `
${object} *${mem}cpy(${object} *, const ${object} *, size_t) __NONNULL(1, 2);
${object} *${mem}move(${object} *, const ${object} *, size_t) __NONNULL(1, 2);
${object} *${mem}set(${object} *, ${value}, size_t) __NONNULL(1);
${object} *${mem}chr(const ${object} *, ${value}, size_t) __READS(1);
int ${mem}cmp(const ${object} *, const ${object} *, size_t) __READS(1, 2);
${each("cpy cat", (name) => `${char} *${str}${name}(${char} *, const ${char} *) __NONNULL(1, 2);`)}
${each("ncpy ncat", (name) => `${char} *${str}${name}(${char} *, const ${char} *, size_t) __NONNULL(1, 2);`)}
${each("cmp coll casecmp", (name) => `int ${str}${name}(const ${char} *, const ${char} *) __READS(1, 2);`)}
${each("ncmp ncasecmp", (name) => `int ${str}${name}(const ${char} *, const ${char} *, size_t) __READS(1, 2);`)}
${each("chr rchr", (name) => `${char} *${str}${name}(const ${char} *, ${value}) __READS(1);`)}
${each("str pbrk", (name) => `${char} *${str}${name}(const ${char} *, const ${char} *) __READS(1, 2);`)}
${each("spn cspn", (name) => `size_t ${str}${name}(const ${char} *, const ${char} *) __READS(1, 2);`)}
size_t ${str}len(const ${char} *) __READS(1);
size_t ${str}nlen(const ${char} *, size_t) __READS(1);
size_t ${str}xfrm(${char} *, const ${char} *, size_t) __NONNULL(2);
${char} *${str}dup(const ${char} *) __MALLOC __NONNULL(1);`;
}

function numberParsers(str: string, char: string): string {
  const parse = (type: string, name: string, base = "") =>
    `${type} ${str}to${name}(const ${char} *, ${char} **${base}) __NONNULL(1);`;
  return `${parse("double", "d")} ${parse("float", "f")} ${parse("long double", "ld")}
${parse("long", "l", ", int")} ${parse("unsigned long", "ul", ", int")}
${parse("long long", "ll", ", int")} ${parse("unsigned long long", "ull", ", int")}`;
}

/** `PRId64`, `SCNx8`, …, for the types that `macrosFor` chooses. */
function formatMacros(family: string): string {
  const name = family.replace(/^INT_?/, "");
  const width = /\d+|MAX|PTR/.exec(name)![0];
  const modifier = `__bugpath_length_${width}`;
  const printed = width === "8" || width === "16" ? "" : modifier;
  return each("d i o u x X", (letter) => {
    return `#define PRI${letter}${name} ${printed} "${letter}"\n#define SCN${letter}${name} ${modifier} "${letter}"`;
  });
}

export const ISO_HEADERS = {
  "__base.h": BASE,

  "assert.h": `
#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
void __assert_fail(const char *, const char *, unsigned, const char *) __attribute__((__noreturn__));
#define assert(...) ((__VA_ARGS__) ? (void)0 : __assert_fail(#__VA_ARGS__, __FILE__, __LINE__, __func__))
#endif
#if __STDC_VERSION__ >= 201112L && __STDC_VERSION__ <= 201710L
#define static_assert _Static_assert
#endif`,

  "ctype.h": `
${each(`${CHARACTER_CLASSES} ascii`, (name) => `int is${name}(int);`)}
int tolower(int), toupper(int), toascii(int);`,

  "wctype.h": `
#define __need_wint_t
#include <stddef.h>
#define WEOF ((wint_t)-1)
typedef unsigned long wctype_t;
typedef const int *wctrans_t;
${each(CHARACTER_CLASSES, (name) => `int isw${name}(wint_t);`)}
int iswctype(wint_t, wctype_t);
wint_t towlower(wint_t), towupper(wint_t), towctrans(wint_t, wctrans_t);
wctype_t wctype(const char *);
wctrans_t wctrans(const char *);`,

  "errno.h": `
int *__errno_location(void) __attribute__((__const__));
#define errno (*__errno_location())
${constants(`EPERM=1 ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK EBUSY
  EEXIST EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM
  ERANGE EDEADLK ENAMETOOLONG ENOLCK ENOSYS ENOTEMPTY ELOOP ENOMSG=42 EIDRM ENODATA=61 ETIME ENOLINK=67 EPROTO=71
  EBADMSG=74 EOVERFLOW EILSEQ=84 ENOTSOCK=88 EDESTADDRREQ EMSGSIZE EPROTOTYPE ENOPROTOOPT EPROTONOSUPPORT
  EOPNOTSUPP=95 EAFNOSUPPORT=97 EADDRINUSE EADDRNOTAVAIL ENETDOWN ENETUNREACH ENETRESET ECONNABORTED ECONNRESET ENOBUFS
  EISCONN ENOTCONN ESHUTDOWN ETIMEDOUT=110 ECONNREFUSED EHOSTDOWN EHOSTUNREACH EALREADY EINPROGRESS ESTALE EDQUOT=122
  ECANCELED=125 EOWNERDEAD=130 ENOTRECOVERABLE EWOULDBLOCK=EAGAIN ENOTSUP=EOPNOTSUPP`)}`,

  "inttypes.h": `
${includes("__base.h stdint.h")}
#define __bugpath_length_8 "hh"
#if __SIZEOF_INT__ == 2
${constants('__bugpath_length_16="" __bugpath_length_32="l"')}
#else
${constants('__bugpath_length_16="h" __bugpath_length_32=""')}
#endif
#if __SIZEOF_LONG__ == 8
#define __bugpath_length_64 "l"
#else
#define __bugpath_length_64 "ll"
#endif
${constants('__bugpath_length_MAX="j" __bugpath_length_PTR="z"')}
${each(INTEGER_FAMILIES, formatMacros)}
typedef struct { intmax_t quot, rem; } imaxdiv_t;
intmax_t imaxabs(intmax_t) __CONST, strtoimax(const char *, char **, int);
uintmax_t strtoumax(const char *, char **, int);
imaxdiv_t imaxdiv(intmax_t, intmax_t) __CONST;`,

  "limits.h": constants(
    "PATH_MAX=4096 NAME_MAX=255 PIPE_BUF=4096 LINE_MAX=2048 IOV_MAX=1024 HOST_NAME_MAX=64 SSIZE_MAX=__PTRDIFF_MAX__",
  ),

  "locale.h": `
#include <__base.h>
${constants("LC_CTYPE LC_NUMERIC LC_TIME LC_COLLATE LC_MONETARY LC_MESSAGES LC_ALL")}
struct lconv {
  char *decimal_point, *thousands_sep, *grouping, *int_curr_symbol, *currency_symbol, *mon_decimal_point;
  char *mon_thousands_sep, *mon_grouping, *positive_sign, *negative_sign, int_frac_digits, frac_digits;
  ${each("p n int_p int_n", (sign) => `char ${sign}_cs_precedes, ${sign}_sep_by_space, ${sign}_sign_posn;`)}
};
char *setlocale(int, const char *);
struct lconv *localeconv(void);`,

  "setjmp.h": `
#include <__base.h>
typedef struct __jmp_buf_tag { long __state[25]; } jmp_buf[1], sigjmp_buf[1];
__attribute__((__returns_twice__)) int setjmp(jmp_buf), _setjmp(jmp_buf), sigsetjmp(sigjmp_buf, int);
__NORETURN void longjmp(jmp_buf, int), _longjmp(jmp_buf, int), siglongjmp(sigjmp_buf, int);`,

  "signal.h": `
#include <sys/types.h>
typedef int sig_atomic_t;
typedef struct { int si_signo, si_errno, si_code, si_status; pid_t si_pid; uid_t si_uid; void *si_addr; } siginfo_t;
struct sigaction {
  union { void (*sa_handler)(int); void (*sa_sigaction)(int, siginfo_t *, void *); };
  sigset_t sa_mask;
  int sa_flags;
};
${each("DFL=0 IGN=1 ERR=-1", (pair) => `#define SIG_${pair.replace("=", " ((void (*)(int))")})`)}
${constants(`SIGHUP=1 SIGINT SIGQUIT SIGILL SIGTRAP SIGABRT SIGBUS SIGFPE SIGKILL SIGUSR1 SIGSEGV SIGUSR2 SIGPIPE SIGALRM
  SIGTERM SIGCHLD=17 SIGCONT SIGSTOP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGXCPU SIGXFSZ SIGVTALRM SIGPROF SIGWINCH SIGIO
  SIGSYS=31 NSIG=65 SIG_BLOCK=0 SIG_UNBLOCK SIG_SETMASK SA_NOCLDSTOP=1 SA_NOCLDWAIT SA_SIGINFO=4 SA_ONSTACK=0x8000000
  SA_RESTART=0x10000000 SA_NODEFER=0x40000000 SA_RESETHAND=0x80000000`)}
void (*signal(int, void (*)(int)))(int);
int raise(int), kill(pid_t, int), sigaction(int, const struct sigaction *, struct sigaction *);
__NONNULL(1) int sigemptyset(sigset_t *), sigfillset(sigset_t *), sigaddset(sigset_t *, int), sigdelset(sigset_t *, int),
  sigismember(const sigset_t *, int), sigsuspend(const sigset_t *), sigwait(const sigset_t *, int *);
int sigprocmask(int, const sigset_t *, sigset_t *), pthread_sigmask(int, const sigset_t *, sigset_t *);`,

  "stdio.h": `
#include <sys/types.h>
typedef struct _IO_FILE { char __state[216]; } FILE;
typedef struct { off_t __position; long __state; } fpos_t;
typedef __gnuc_va_list va_list;
extern FILE *stdin, *stdout, *stderr;
${constants(`stdin=stdin stdout=stdout stderr=stderr EOF=(-1) BUFSIZ=8192 FILENAME_MAX=4096 FOPEN_MAX=16 L_tmpnam=20
  TMP_MAX=238328 _IOFBF=0 _IOLBF _IONBF SEEK_SET=0 SEEK_CUR SEEK_END`)}
FILE *fopen(const char *, const char *), *freopen(const char *, const char *, FILE *), *fdopen(int, const char *);
FILE *tmpfile(void), *popen(const char *, const char *), *fmemopen(void *, size_t, const char *);
FILE *open_memstream(char **, size_t *);
int fclose(FILE *), pclose(FILE *), fflush(FILE *), feof(FILE *), ferror(FILE *), fileno(FILE *);
int remove(const char *), rename(const char *, const char *), setvbuf(FILE *, char *, int, size_t);
void clearerr(FILE *), rewind(FILE *), setbuf(FILE *, char *), perror(const char *), flockfile(FILE *), funlockfile(FILE *);
char *tmpnam(char *), *fgets(char *, int, FILE *), *gets(char *);
int fgetc(FILE *), getc(FILE *), getc_unlocked(FILE *), getchar(void), ungetc(int, FILE *);
int fputc(int, FILE *), putc(int, FILE *), putc_unlocked(int, FILE *), putchar(int);
int fputs(const char *, FILE *), puts(const char *);
size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);
ssize_t getline(char **, size_t *, FILE *), getdelim(char **, size_t *, int, FILE *);
int fseek(FILE *, long, int), fseeko(FILE *, off_t, int), fgetpos(FILE *, fpos_t *), fsetpos(FILE *, const fpos_t *);
long ftell(FILE *);
off_t ftello(FILE *);
${Object.entries({
  printf: [],
  fprintf: ["FILE *"],
  dprintf: ["int"],
  sprintf: ["char *"],
  snprintf: ["char *", "size_t"],
  asprintf: ["char **"],
  scanf: [],
  fscanf: ["FILE *"],
  sscanf: ["const char *"],
})
  .map(([name, leading]) => {
    const parameters = [...leading, "const char *"];
    const format = `${name.endsWith("printf") ? "printf" : "scanf"}, ${parameters.length}`;
    return `int ${name}(${parameters.join(", ")}, ...) __FORMAT(${format}, ${parameters.length + 1});
int v${name}(${parameters.join(", ")}, va_list) __FORMAT(${format}, 0);`;
  })
  .join("\n")}`,

  "stdlib.h": `
#define __need_wchar_t
${includes("stddef.h __base.h alloca.h")}
${constants("EXIT_SUCCESS EXIT_FAILURE RAND_MAX=__INT_MAX__ MB_CUR_MAX=(__ctype_get_mb_cur_max())")}
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;
size_t __ctype_get_mb_cur_max(void);
__MALLOC void *malloc(size_t), *calloc(size_t, size_t), *aligned_alloc(size_t, size_t);
void *realloc(void *, size_t), *reallocarray(void *, size_t, size_t), free(void *);
int posix_memalign(void **, size_t, size_t) __NONNULL(1);
__NORETURN void abort(void), exit(int), _Exit(int), quick_exit(int);
int atexit(void (*)(void)) __NONNULL(1), at_quick_exit(void (*)(void)) __NONNULL(1), system(const char *);
__NONNULL(1) char *getenv(const char *), *mkdtemp(char *), *mktemp(char *);
__NONNULL(1) int unsetenv(const char *), putenv(char *), mkstemp(char *);
int setenv(const char *, const char *, int) __NONNULL(2);
char *realpath(const char *, char *);
double atof(const char *) __READS(1), drand48(void);
int atoi(const char *) __READS(1), abs(int) __CONST, rand(void), rand_r(unsigned *);
long atol(const char *) __READS(1), labs(long) __CONST, random(void), lrand48(void);
long long atoll(const char *) __READS(1), llabs(long long) __CONST;
void srand(unsigned), srandom(unsigned), srand48(long);
div_t div(int, int) __CONST;
ldiv_t ldiv(long, long) __CONST;
lldiv_t lldiv(long long, long long) __CONST;
${numberParsers("str", "char")}
void qsort(void *, size_t, size_t, int (*)(const void *, const void *)) __NONNULL(1, 4);
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *)) __NONNULL(1, 2, 5);
int mblen(const char *, size_t), mbtowc(wchar_t *, const char *, size_t), wctomb(char *, wchar_t);
size_t mbstowcs(wchar_t *, const char *, size_t), wcstombs(char *, const wchar_t *, size_t);`,

  "string.h": `
${includes("__base.h strings.h")}
${stringFunctions("str", "mem", "char", "void", "int")}
__NONNULL(1, 2) char *stpcpy(char *, const char *), *stpncpy(char *, const char *, size_t), *strsep(char **, const char *);
void *memccpy(void *, const void *, int, size_t) __NONNULL(1, 2);
char *strndup(const char *, size_t) __MALLOC __NONNULL(1);
char *strtok(char *, const char *) __NONNULL(2), *strtok_r(char *, const char *, char **) __NONNULL(2, 3);
char *strerror(int), *strsignal(int);
int strerror_r(int, char *, size_t) __NONNULL(2);
#ifdef _GNU_SOURCE
void *mempcpy(void *, const void *, size_t) __NONNULL(1, 2), *memrchr(const void *, int, size_t) __READS(1);
void *memmem(const void *, size_t, const void *, size_t) __READS(1, 3);
char *strcasestr(const char *, const char *) __READS(1, 2), *strchrnul(const char *, int) __READS(1);
#endif`,

  "time.h": `
#include <sys/types.h>
struct tm {
  int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
  long tm_gmtoff;
  const char *tm_zone;
};
${constants("CLOCKS_PER_SEC=((clock_t)1000000) TIME_UTC=1 CLOCK_REALTIME=0 CLOCK_MONOTONIC CLOCK_PROCESS_CPUTIME_ID CLOCK_THREAD_CPUTIME_ID")}
clock_t clock(void);
time_t time(time_t *), mktime(struct tm *), timegm(struct tm *);
double difftime(time_t, time_t) __CONST;
struct tm *gmtime(const time_t *), *localtime(const time_t *);
struct tm *gmtime_r(const time_t *, struct tm *), *localtime_r(const time_t *, struct tm *);
char *asctime(const struct tm *), *asctime_r(const struct tm *, char *), *ctime(const time_t *), *ctime_r(const time_t *, char *);
char *strptime(const char *, const char *, struct tm *);
size_t strftime(char *, size_t, const char *, const struct tm *);
int timespec_get(struct timespec *, int), nanosleep(const struct timespec *, struct timespec *);
int clock_gettime(clockid_t, struct timespec *), clock_getres(clockid_t, struct timespec *);
void tzset(void);`,

  "uchar.h": `
#include <wchar.h>
${each(
  "16 32",
  (bits) => `typedef __CHAR${bits}_TYPE__ char${bits}_t;
size_t mbrtoc${bits}(char${bits}_t *, const char *, size_t, mbstate_t *), c${bits}rtomb(char *, char${bits}_t, mbstate_t *);`,
)}`,

  "wchar.h": `
#define __need_wchar_t
#define __need_wint_t
${includes("stddef.h __base.h")}
${constants("WEOF=((wint_t)-1) WCHAR_MAX=__WCHAR_MAX__ WCHAR_MIN=__WCHAR_MIN__")}
typedef struct _IO_FILE FILE;
typedef struct { int __count; unsigned __value; } mbstate_t;
${stringFunctions("wcs", "wmem", "wchar_t", "wchar_t", "wchar_t")}
${numberParsers("wcs", "wchar_t")}
wchar_t *wcstok(wchar_t *, const wchar_t *, wchar_t **), *fgetws(wchar_t *, int, FILE *);
wint_t fgetwc(FILE *), getwc(FILE *), getwchar(void), ungetwc(wint_t, FILE *), btowc(int);
wint_t fputwc(wchar_t, FILE *), putwc(wchar_t, FILE *), putwchar(wchar_t);
int fputws(const wchar_t *, FILE *), fwide(FILE *, int), wctob(wint_t), mbsinit(const mbstate_t *), wcwidth(wchar_t);
${Object.entries({
  wprintf: "",
  fwprintf: "FILE *, ",
  swprintf: "wchar_t *, size_t, ",
  wscanf: "",
  fwscanf: "FILE *, ",
  swscanf: "const wchar_t *, ",
})
  .map(
    ([name, leading]) =>
      `int ${name}(${leading}const wchar_t *, ...), v${name}(${leading}const wchar_t *, __gnuc_va_list);`,
  )
  .join("\n")}
size_t wcsftime(wchar_t *, size_t, const wchar_t *, const struct tm *), mbrlen(const char *, size_t, mbstate_t *);
size_t mbrtowc(wchar_t *, const char *, size_t, mbstate_t *), wcrtomb(char *, wchar_t, mbstate_t *);
size_t mbsrtowcs(wchar_t *, const char **, size_t, mbstate_t *), wcsrtombs(char *, const wchar_t **, size_t, mbstate_t *);`,
};
