#include <stdio.h>

void show(const char *name) {
  printf(name);
}
