#include <stddef.h>

size_t strlen(const char *);

size_t measure(const char *text) {
  return text ? 0 : strlen(text);
}
