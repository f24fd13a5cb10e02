#include <stdio.h>

void greet(const char *name) {
  if (!name)
    printf("Hello, %s", name);
}
