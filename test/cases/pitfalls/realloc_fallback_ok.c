// bugpath: -d deadcode
// expected-no-diagnostics
#include <stdlib.h>
char *trimmed(size_t keep) {
  if (keep == 0 || keep > 512)
    return NULL;
  char *text = calloc(512, 1);
  if (!text)
    return NULL;
  char *less = realloc(text, keep);
  char *use = less ? less : text;
  use[0] = 0;
  return use;
}
