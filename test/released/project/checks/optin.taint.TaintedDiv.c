#include <stdio.h>

int share(void) {
  int count;
  if (scanf("%d", &count) != 1) return 0;
  return 100 / count;
}
