// bugpath: -e debug.ExprInspection -d deadcode
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void clang_analyzer_eval(int);
void unknown(void);

int set_on_failure(const char *name) {
  if (unlink(name) == -1)
    clang_analyzer_eval(errno > 0); // expected-warning{{TRUE}}
  return 0;
}

int after_success(const char *name) {
  if (unlink(name) == 0 && errno) // expected-warning{{`unlink` on line 18 succeeded}}
    return 1;
  return 0;
}

int result_ignored(int fd) {
  close(fd);
  if (errno == EINTR) // expected-warning{{may have succeeded}}
    return 1;
  return 0;
}

int saved_and_restored(int fd) {
  int result = fsync(fd);
  int saved = errno;
  close(fd);
  errno = saved;
  return result < 0 && errno == EIO ? 2 : 0;
}

long only_errno_tells(const char *text) {
  errno = 0;
  long number = strtol(text, NULL, 10);
  clang_analyzer_eval(errno == 0); // expected-warning{{UNKNOWN}}
  return errno ? -1 : number;
}

void kept_and_lost(const char *text) {
  errno = 3;
  strlen(text);
  clang_analyzer_eval(errno == 3); // expected-warning{{TRUE}}
  unknown();
  clang_analyzer_eval(errno == 3); // expected-warning{{UNKNOWN}}
}

void retried(int fd, char *text) {
  while (read(fd, text, 1) < 0 && errno == EINTR) {
  }
}

int count_in_an_int(int fd, char *text, size_t size) {
  int count = read(fd, text, size);
  return count == -1 && errno == EINTR ? 0 : count;
}

int short_write(int fd, const char *text) {
  return write(fd, text, 8) != 8 && errno == ENOSPC ? -1 : 0;
}
