#include <stdio.h>
#include <stdlib.h>
char *room(void) {
  size_t n;
  if (scanf("%zu", &n) != 1)
    return NULL;
  return malloc(n);
}
