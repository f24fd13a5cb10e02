#include <stdio.h>

int sizes[4];

int chosen(void) {
  int index = getchar() - '0';
  return index >= 0 ? sizes[index] : 0;
}
