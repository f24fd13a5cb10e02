#include <string.h>

void shift(char *text) {
  memcpy(text, text + 1, 8);
}
