// bugpath: -d deadcode
#include <stdlib.h>
char *trimmed(size_t keep) {
  if (keep == 0 || keep > 512)
    return NULL;
  char *text = calloc(512, 1);
  if (!text)
    return NULL;
  char *less = realloc(text, keep);
  if (!less)
    return text;
  text[0] = 0; // expected-warning{{[unix.Malloc]}}
  return less;
}
