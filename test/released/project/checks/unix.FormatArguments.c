#include <stdio.h>

void show(int count) {
  printf("%s items\n", count);
}
