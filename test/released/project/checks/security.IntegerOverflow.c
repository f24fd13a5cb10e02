#include <limits.h>
#include <stdio.h>

int next(void) {
  int n;
  if (scanf("%d", &n) != 1) return 0;
  return n + 1;
}
