#include <stdio.h>
#include <stdlib.h>

void *zero(size_t n) {
  if (n == 0)
    return calloc(n, 4);
  return malloc(n);
}

void *from_input(int bounded) {
  size_t n;
  if (scanf("%zu", &n) != 1)
    return NULL;
  if (bounded)
    return n < 100 ? malloc(n) : NULL;
  return malloc(n);
}
