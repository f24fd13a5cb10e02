/** The other names under which glibc's headers call a function. */
import type { Model } from "../model";

/** How a variant is named, the functions that have it, and the positions of the arguments that it adds. */
// prettier-ignore
const VARIANTS: readonly (readonly [pattern: string, names: string, ...extra: number[]])[] = [
  ["__*_chk", "strcpy stpcpy strcat wcscpy wcpcpy wcscat explicit_bzero getcwd realpath gethostname getlogin_r", 3],
  ["__*_chk", "memcpy mempcpy memmove memset strncpy stpncpy strncat strlcpy strlcat read readlink poll mbstowcs wcstombs", 4],
  ["__*_chk", "wmemcpy wmempcpy wmemmove wmemset wcsncpy wcpncpy wcsncat recv recvfrom ttyname_r", 4],
  ["__*_chk", "pread readlinkat", 5],
  ["__*_chk", "gets fgets fgetws fread", 2],
  ["__*_chk", "printf vprintf wprintf vwprintf", 1],
  ["__*_chk", "fprintf vfprintf fwprintf vfwprintf dprintf vdprintf asprintf vasprintf syslog vsyslog", 2],
  ["__*_chk", "sprintf vsprintf", 2, 3],
  ["__*_chk", "snprintf vsnprintf swprintf vswprintf", 3, 4],
  ["__isoc99_*", "scanf fscanf sscanf vscanf vfscanf vsscanf wscanf fwscanf swscanf vwscanf vfwscanf vswscanf"],
  ["__isoc23_*", "scanf fscanf sscanf vscanf vfscanf vsscanf wscanf fwscanf swscanf vwscanf vfwscanf vswscanf"],
  ["__isoc23_*", "strtol strtoul strtoll strtoull strtoimax strtoumax wcstol wcstoul wcstoll wcstoull wcstoimax wcstoumax"],
  ["*64", "open openat creat fopen freopen tmpfile fseeko ftello fgetpos fsetpos lseek pread pwrite truncate ftruncate"],
  ["*64", "stat lstat fstat fstatat statvfs fstatvfs statfs fstatfs readdir mmap mkstemp mkostemp fcntl lockf getrlimit setrlimit"],
  ["__*_2", "open openat"],
  ["__*64_2", "open openat"],
  ["*_unlocked", "getc getchar fgetc putc putchar fputc fgets fputs fread fwrite fflush fileno feof ferror clearerr"],
  ["__*", "strdup strndup mempcpy stpcpy getdelim"],
];

export function addVariants(models: Map<string, Model>): void {
  for (const [pattern, names, ...extra] of VARIANTS) {
    for (const name of names.split(" ")) {
      const model = models.get(name);
      if (model) models.set(pattern.replace("*", name), extra.length > 0 ? { ...model, extra } : model);
    }
  }
}
