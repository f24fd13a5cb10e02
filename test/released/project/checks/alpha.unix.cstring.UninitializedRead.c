#include <string.h>

size_t temporary_length(void) {
  char path[64];
  return strlen(strcat(path, "/tmp"));
}
