// bugpath: -d default -e unix.MallocSizeof
#include <stdlib.h>

struct base { int kind; };
struct derived { struct base base; double value; };
void use(const void *);

void wrong(size_t n, struct derived *old) {
  long *longs = malloc(n * sizeof(short)); // expected-warning{{used for `long` (8 bytes), but `sizeof(short)` measures `short` (2 bytes)}}
  struct derived *one = calloc(1, sizeof one); // expected-warning{{measures `struct derived *`}}
  struct derived *more = realloc(old, sizeof(struct base) * n); // expected-warning{{measures `struct base`}}
  use((float **)malloc(sizeof(float))); // expected-warning{{used for `float *`}}
}

void right(size_t n) {
  struct derived *same = malloc(n * sizeof *same);
  struct base *start = malloc(sizeof(struct derived));
  unsigned char *bytes = malloc(sizeof(struct derived));
  unsigned *other_sign = malloc(sizeof(int));
  void **pointers = malloc(n * sizeof(struct base *));
  int *flat = malloc(sizeof(int[4][4]));
  double (*rows)[3] = malloc(n * 3 * sizeof(double));
  struct base *with_tail = malloc(sizeof(int) * n + sizeof(long));
  use(malloc(sizeof(long)));
}
