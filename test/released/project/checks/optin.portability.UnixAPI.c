#include <stdlib.h>
char *room(size_t n) {
  return n > 0 ? calloc(n, 1) : malloc(n);
}
