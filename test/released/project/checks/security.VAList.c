#include <stdarg.h>
#include <stdio.h>
void say(const char *format, ...) {
  va_list args;
  va_start(args, format);
  va_end(args);
  vprintf(format, args);
}
