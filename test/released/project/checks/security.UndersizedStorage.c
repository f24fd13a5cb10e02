#include <stdlib.h>

struct point { int x, y; };

struct point *make(void) {
  size_t size = sizeof(int);
  return malloc(size);
}
