import { constants, each, includes } from "./writing";

/** Files, processes and terminals. The constants have Linux's values. */
export const POSIX_HEADERS = {
  "sys/types.h": `
#include <__base.h>
typedef __PTRDIFF_TYPE__ ssize_t;
typedef long off_t, time_t, clock_t, suseconds_t, blksize_t, blkcnt_t;
typedef __INT64_TYPE__ off64_t;
typedef int pid_t, key_t, clockid_t;
typedef unsigned mode_t, uid_t, gid_t, id_t, useconds_t, u_int;
typedef unsigned long dev_t, ino_t, nlink_t, u_long;
typedef unsigned short u_short;
typedef unsigned char u_char;
typedef struct { unsigned long __bits[16]; } sigset_t;
struct timespec { time_t tv_sec; long tv_nsec; };`,

  "alloca.h": "#include <__base.h>\nvoid *alloca(size_t);\n#define alloca(size) __builtin_alloca(size)",
  "malloc.h": "#include <stdlib.h>",
  "memory.h": "#include <string.h>",
  "io.h": includes("unistd.h fcntl.h"),
  "libgen.h": "char *basename(char *), *dirname(char *);",

  "strings.h": `
#include <__base.h>
__READS(1, 2) int strcasecmp(const char *, const char *), strncasecmp(const char *, const char *, size_t),
  bcmp(const void *, const void *, size_t);
void bcopy(const void *, void *, size_t) __NONNULL(1, 2), bzero(void *, size_t) __NONNULL(1);
void explicit_bzero(void *, size_t) __NONNULL(1);
int ffs(int) __CONST;`,

  "unistd.h": `
${includes("sys/types.h")}
${constants(`STDIN_FILENO STDOUT_FILENO STDERR_FILENO F_OK=0 X_OK W_OK R_OK=4 SEEK_SET=0 SEEK_CUR SEEK_END
  _SC_ARG_MAX=0 _SC_CLK_TCK=2 _SC_OPEN_MAX=4 _SC_PAGESIZE=30 _SC_PAGE_SIZE=30 _SC_NPROCESSORS_CONF=83
  _SC_NPROCESSORS_ONLN _POSIX_VERSION=200809L`)}
typedef __INTPTR_TYPE__ intptr_t;
extern char *optarg;
extern int optind, opterr, optopt;
ssize_t read(int, void *, size_t), write(int, const void *, size_t);
ssize_t pread(int, void *, size_t, off_t), pwrite(int, const void *, size_t, off_t);
ssize_t readlink(const char *, char *, size_t) __NONNULL(1, 2);
off_t lseek(int, off_t, int);
int close(int), dup(int), dup2(int, int), pipe(int[2]), fsync(int), fdatasync(int), ftruncate(int, off_t), isatty(int);
int fchdir(int), fchown(int, uid_t, gid_t), unlinkat(int, const char *, int) __NONNULL(2);
__NONNULL(1) int access(const char *, int), chdir(const char *), chroot(const char *), rmdir(const char *),
  unlink(const char *), truncate(const char *, off_t), chown(const char *, uid_t, gid_t), gethostname(char *, size_t),
  execl(const char *, const char *, ...), execlp(const char *, const char *, ...), execle(const char *, const char *, ...);
__NONNULL(1, 2) int link(const char *, const char *), symlink(const char *, const char *), execv(const char *, char *const[]),
  execvp(const char *, char *const[]), execve(const char *, char *const[], char *const[]);
char *getcwd(char *, size_t), *getlogin(void), *ttyname(int);
pid_t fork(void), vfork(void), getpid(void), getppid(void), getpgrp(void), setsid(void);
uid_t getuid(void), geteuid(void);
gid_t getgid(void), getegid(void);
int setuid(uid_t), seteuid(uid_t), setgid(gid_t), setegid(gid_t), setpgid(pid_t, pid_t);
int pause(void), usleep(useconds_t), getpagesize(void), getopt(int, char *const[], const char *);
unsigned sleep(unsigned), alarm(unsigned);
long sysconf(int), pathconf(const char *, int);
__NORETURN void _exit(int);`,

  "getopt.h": `
#include <unistd.h>
${constants("no_argument required_argument optional_argument")}
struct option { const char *name; int has_arg, *flag, val; };
${each("getopt_long getopt_long_only", (name) => `int ${name}(int, char *const[], const char *, const struct option *, int *);`)}`,

  "fcntl.h": `
#include <sys/stat.h>
${constants(`O_RDONLY O_WRONLY O_RDWR O_ACCMODE O_CREAT=0100 O_EXCL=0200 O_NOCTTY=0400 O_TRUNC=01000 O_APPEND=02000
  O_NONBLOCK=04000 O_SYNC=04010000 O_DIRECTORY=0200000 O_NOFOLLOW=0400000 O_CLOEXEC=02000000 F_DUPFD=0 F_GETFD F_SETFD
  F_GETFL F_SETFL F_GETLK F_SETLK F_SETLKW FD_CLOEXEC=1 F_RDLCK=0 F_WRLCK F_UNLCK AT_FDCWD=(-100)
  AT_SYMLINK_NOFOLLOW=0x100 AT_REMOVEDIR=0x200 SEEK_SET=0 SEEK_CUR SEEK_END`)}
#ifdef _WIN32
${constants("O_TEXT=0x4000 O_BINARY=0x8000 _O_TEXT=O_TEXT _O_BINARY=O_BINARY")}
#endif
struct flock { short l_type, l_whence; off_t l_start, l_len; pid_t l_pid; };
int open(const char *, int, ...) __NONNULL(1), openat(int, const char *, int, ...) __NONNULL(2);
int creat(const char *, mode_t) __NONNULL(1), fcntl(int, int, ...);`,

  "sys/file.h": `#include <fcntl.h>\n${constants("LOCK_SH=1 LOCK_EX LOCK_NB=4 LOCK_UN=8")}\nint flock(int, int);`,

  "sys/stat.h": `
#include <sys/types.h>
struct stat {
  dev_t st_dev; ino_t st_ino; nlink_t st_nlink; mode_t st_mode; uid_t st_uid; gid_t st_gid; dev_t st_rdev;
  off_t st_size; blksize_t st_blksize; blkcnt_t st_blocks;
  struct timespec st_atim, st_mtim, st_ctim;
};
${each("a m c", (time) => `#define st_${time}time st_${time}tim.tv_sec`)}
${constants(`S_IFMT=0170000 S_IFIFO=010000 S_IFCHR=020000 S_IFDIR=040000 S_IFBLK=060000 S_IFREG=0100000 S_IFLNK=0120000
  S_IFSOCK=0140000 S_ISUID=04000 S_ISGID=02000 S_ISVTX=01000 S_IRWXU=0700 S_IRUSR=0400 S_IWUSR=0200 S_IXUSR=0100
  S_IRWXG=070 S_IRGRP=040 S_IWGRP=020 S_IXGRP=010 S_IRWXO=07 S_IROTH=04 S_IWOTH=02 S_IXOTH=01 S_IREAD=0400 S_IWRITE=0200`)}
${each("CHR DIR BLK REG LNK SOCK", (kind) => `#define S_IS${kind}(mode) (((mode) & S_IFMT) == S_IF${kind})`)}
#define S_ISFIFO(mode) (((mode) & S_IFMT) == S_IFIFO)
__NONNULL(1, 2) int stat(const char *, struct stat *), lstat(const char *, struct stat *);
int fstat(int, struct stat *) __NONNULL(2), fstatat(int, const char *, struct stat *, int) __NONNULL(2, 3), fchmod(int, mode_t);
__NONNULL(1) int chmod(const char *, mode_t), mkdir(const char *, mode_t), mkfifo(const char *, mode_t);
mode_t umask(mode_t);`,

  "dirent.h": `
#include <sys/types.h>
typedef struct __dirstream DIR;
struct dirent { ino_t d_ino; off_t d_off; unsigned short d_reclen; unsigned char d_type; char d_name[256]; };
${constants("DT_UNKNOWN DT_FIFO DT_CHR DT_DIR=4 DT_BLK=6 DT_REG=8 DT_LNK=10 DT_SOCK=12")}
DIR *opendir(const char *) __NONNULL(1), *fdopendir(int);
struct dirent *readdir(DIR *) __NONNULL(1);
void rewinddir(DIR *) __NONNULL(1);
int closedir(DIR *) __NONNULL(1), dirfd(DIR *) __NONNULL(1), alphasort(const struct dirent **, const struct dirent **);
int scandir(const char *, struct dirent ***, int (*)(const struct dirent *),
  int (*)(const struct dirent **, const struct dirent **));`,

  "sys/time.h": `
${includes("time.h sys/select.h")}
struct timezone { int tz_minuteswest, tz_dsttime; };
struct itimerval { struct timeval it_interval, it_value; };
${constants("ITIMER_REAL ITIMER_VIRTUAL ITIMER_PROF")}
int gettimeofday(struct timeval *, void *) __NONNULL(1), utimes(const char *, const struct timeval[2]);
int setitimer(int, const struct itimerval *, struct itimerval *);`,

  "utime.h": `
#include <sys/types.h>
struct utimbuf { time_t actime, modtime; };
int utime(const char *, const struct utimbuf *) __NONNULL(1);`,

  "sys/wait.h": `
#include <signal.h>
${constants("WNOHANG=1 WUNTRACED WCONTINUED=8")}
#define WTERMSIG(status) ((status) & 0x7f)
#define WEXITSTATUS(status) (((status) >> 8) & 0xff)
#define WSTOPSIG(status) WEXITSTATUS(status)
#define WIFEXITED(status) (WTERMSIG(status) == 0)
#define WIFSTOPPED(status) (((status) & 0xff) == 0x7f)
#define WIFSIGNALED(status) (WTERMSIG(status) % 0x7f != 0)
pid_t wait(int *), waitpid(pid_t, int *, int);`,

  "sys/mman.h": `
#include <sys/types.h>
#define MAP_FAILED ((void *)-1)
${constants(`PROT_NONE PROT_READ PROT_WRITE PROT_EXEC=4 MAP_SHARED=1 MAP_PRIVATE MAP_FIXED=0x10 MAP_ANONYMOUS=0x20
  MAP_ANON=0x20 MS_ASYNC=1 MS_INVALIDATE MS_SYNC=4 MADV_NORMAL=0 MADV_RANDOM MADV_SEQUENTIAL MADV_WILLNEED MADV_DONTNEED`)}
void *mmap(void *, size_t, int, int, int, off_t);
int munmap(void *, size_t), mprotect(void *, size_t, int), msync(void *, size_t, int), madvise(void *, size_t, int);
int mlock(const void *, size_t), munlock(const void *, size_t), shm_open(const char *, int, mode_t), shm_unlink(const char *);`,

  "sys/resource.h": `
#include <sys/time.h>
typedef unsigned long rlim_t;
struct rlimit { rlim_t rlim_cur, rlim_max; };
struct rusage { struct timeval ru_utime, ru_stime; long ru_maxrss, ru_minflt, ru_majflt, ru_nvcsw, ru_nivcsw; };
${constants(`RLIMIT_CPU RLIMIT_FSIZE RLIMIT_DATA RLIMIT_STACK RLIMIT_CORE RLIMIT_NOFILE=7 RLIMIT_AS=9
  RLIM_INFINITY=((rlim_t)-1) RUSAGE_SELF=0 RUSAGE_CHILDREN=(-1)`)}
int getrlimit(int, struct rlimit *), setrlimit(int, const struct rlimit *), getrusage(int, struct rusage *);`,

  "sys/param.h": `
${includes("sys/types.h limits.h")}
#define MAXPATHLEN 4096
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))`,

  "sys/ioctl.h": `
struct winsize { unsigned short ws_row, ws_col, ws_xpixel, ws_ypixel; };
${constants("TIOCGWINSZ=0x5413 TIOCSWINSZ FIONREAD=0x541b FIONBIO=0x5421")}
int ioctl(int, unsigned long, ...);`,

  "sys/utsname.h": `
struct utsname { char sysname[65], nodename[65], release[65], version[65], machine[65]; };
int uname(struct utsname *);`,

  "termios.h": `
typedef unsigned tcflag_t, speed_t;
typedef unsigned char cc_t;
struct termios { tcflag_t c_iflag, c_oflag, c_cflag, c_lflag; cc_t c_cc[32]; };
${constants(`NCCS=32 VINTR=0 VQUIT VERASE VKILL VEOF VTIME VMIN BRKINT=2 INPCK=020 ISTRIP=040 ICRNL=0400 IXON=02000
  OPOST=1 CS8=060 CREAD=0200 CLOCAL=04000 ISIG=1 ICANON ECHO=010 IEXTEN=0100000 TCSANOW=0 TCSADRAIN TCSAFLUSH
  TCIFLUSH=0 TCOFLUSH TCIOFLUSH B9600=015 B115200=010002`)}
int tcgetattr(int, struct termios *), tcsetattr(int, int, const struct termios *), tcflush(int, int), tcdrain(int);
int cfsetispeed(struct termios *, speed_t), cfsetospeed(struct termios *, speed_t);`,

  "dlfcn.h": `
#include <__base.h>
${constants("RTLD_LOCAL RTLD_LAZY RTLD_NOW RTLD_GLOBAL=0x100 RTLD_DEFAULT=((void*)0) RTLD_NEXT=((void*)-1)")}
void *dlopen(const char *, int), *dlsym(void *, const char *) __NONNULL(2);
int dlclose(void *) __NONNULL(1);
char *dlerror(void);`,

  "pwd.h": `
#include <sys/types.h>
struct passwd { char *pw_name, *pw_passwd; uid_t pw_uid; gid_t pw_gid; char *pw_gecos, *pw_dir, *pw_shell; };
struct passwd *getpwnam(const char *) __NONNULL(1), *getpwuid(uid_t);`,

  "grp.h": `
#include <sys/types.h>
struct group { char *gr_name, *gr_passwd; gid_t gr_gid; char **gr_mem; };
struct group *getgrnam(const char *), *getgrgid(gid_t);`,

  "syslog.h": `
#include <__base.h>
${constants(`LOG_EMERG LOG_ALERT LOG_CRIT LOG_ERR LOG_WARNING LOG_NOTICE LOG_INFO LOG_DEBUG LOG_PID=1 LOG_CONS
  LOG_NDELAY=8 LOG_USER=8 LOG_DAEMON=24 LOG_AUTH=32 LOG_LOCAL0=128`)}
void openlog(const char *, int, int), closelog(void), syslog(int, const char *, ...) __FORMAT(printf, 2, 3);
void vsyslog(int, const char *, __gnuc_va_list) __FORMAT(printf, 2, 0);`,

  "regex.h": `
#include <__base.h>
typedef int regoff_t;
typedef struct { size_t re_nsub; void *__state[7]; } regex_t;
typedef struct { regoff_t rm_so, rm_eo; } regmatch_t;
${constants("REG_EXTENDED=1 REG_ICASE REG_NEWLINE=4 REG_NOSUB=8 REG_NOTBOL=1 REG_NOTEOL REG_NOMATCH=1")}
int regcomp(regex_t *, const char *, int), regexec(const regex_t *, const char *, size_t, regmatch_t[], int);
size_t regerror(int, const regex_t *, char *, size_t);
void regfree(regex_t *);`,

  "fnmatch.h": `
${constants("FNM_NOMATCH=1 FNM_PATHNAME=1 FNM_NOESCAPE FNM_PERIOD=4")}
int fnmatch(const char *, const char *, int);`,

  "glob.h": `
#include <__base.h>
typedef struct { size_t gl_pathc; char **gl_pathv; size_t gl_offs; } glob_t;
${constants("GLOB_ERR=1 GLOB_MARK GLOB_NOSORT=4 GLOB_NOCHECK=16 GLOB_APPEND=32 GLOB_NOSPACE=1 GLOB_ABORTED GLOB_NOMATCH")}
int glob(const char *, int, int (*)(const char *, int), glob_t *);
void globfree(glob_t *);`,
};
