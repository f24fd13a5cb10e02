#include <stdio.h>
#include <string.h>
void explain(int a, int b) {
  const char *first = strerror(a);
  const char *second = strerror(b);
  printf("%s, then %s", first, second);
}
