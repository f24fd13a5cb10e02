// bugpath: -d deadcode
// expected-no-diagnostics
#include <stdlib.h>
static void drop(int **slot) {
  free(*slot);
}
int doubled(unsigned char seed) {
  __attribute__((cleanup(drop))) int *cell = malloc(sizeof *cell);
  if (!cell)
    return -1;
  *cell = seed * 2;
  int out = *cell;
  return out;
}
