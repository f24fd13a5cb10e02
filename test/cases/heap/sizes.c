// bugpath: -e optin.portability.UnixAPI -e optin.taint.TaintedAlloc
#include <stdio.h>
#include <stdlib.h>

void *zero(size_t n) {
  if (n == 0)
    return calloc(n, 4); // expected-warning{{asked for zero bytes}}
  return malloc(n);
}

void *from_input(int bounded) {
  size_t n;
  if (scanf("%zu", &n) != 1)
    return NULL;
  if (bounded)
    return n < 100 ? malloc(n) : NULL;
  return malloc(n); // expected-warning{{`n` comes from input}}
}
