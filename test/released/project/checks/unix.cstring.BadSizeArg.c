#include <string.h>
char line[80];

void add(const char *word) {
  strncat(line, word, sizeof(line));
}
