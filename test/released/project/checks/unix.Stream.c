#include <stdio.h>
int save(const char *name, const char *text) {
  FILE *out = fopen(name, "w");
  if (!out || fputs(text, out) < 0)
    return -1;
  return fclose(out);
}
