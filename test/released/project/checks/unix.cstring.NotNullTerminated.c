#include <string.h>

size_t prefix(void) {
  char head[4];
  strncpy(head, "abcdef", 3);
  return strlen(head);
}
