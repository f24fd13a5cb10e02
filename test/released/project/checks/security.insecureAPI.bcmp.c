#include <string.h>
#include <strings.h>

void f(char *a, char *b, size_t n) {
  (void)bcmp(a, b, n);
}
