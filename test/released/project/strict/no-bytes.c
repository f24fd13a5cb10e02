#include <stdlib.h>

void written_though_empty(void) {
  char *p = malloc(0);
  if (p) *p = 1;
  free(p);
}
