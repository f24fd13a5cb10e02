#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void log_list(const char *, va_list);

static int sum_list(int count, va_list args) {
  int sum = 0;
  while (count--) sum += va_arg(args, int);
  return sum;
}

static int sum_twice(int count, ...) {
  va_list args, again;
  va_start(args, count);
  va_copy(again, args);
  int sum = sum_list(count, args) + sum_list(count, again);
  va_end(again);
  va_end(args);
  return sum;
}

static void scan(const char *text, ...) {
  va_list args;
  va_start(args, text);
  vsscanf(text, "%d", args);
  va_end(args);
}

int real_arguments(void) {
  int n;
  scan("1", &n);
  return n;
}

int never_started(int n, ...) {
  va_list args;
  return va_arg(args, int);
}

void after_end(const char *format, ...) {
  va_list args;
  va_start(args, format);
  va_end(args);
  vprintf(format, args);
}

void never_ended(const char *format, ...) {
  va_list args;
  va_start(args, format);
  log_list(format, args);
}

void started_twice(int n, ...) {
  va_list args;
  va_start(args, n);
  va_start(args, n);
  va_copy(args, args);
  va_end(args);
}

void fatal(const char *format, ...) {
  va_list args;
  va_start(args, format);
  log_list(format, args);
  exit(1);
}
