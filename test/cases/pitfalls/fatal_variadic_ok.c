// bugpath: -d deadcode
// expected-no-diagnostics
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
static void complain(const char *fmt, ...) {
  va_list ap;
  va_start(ap, fmt);
  vfprintf(stderr, fmt, ap);
  va_end(ap);
  abort();
}
int head(const int *v) {
  if (!v)
    complain("%s: no vector\n", __func__);
  return v[0];
}
