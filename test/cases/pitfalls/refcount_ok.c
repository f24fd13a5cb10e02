// bugpath: -d deadcode
// expected-no-diagnostics
#include <stdlib.h>
struct blob { unsigned holders; int size; };
static void hold(struct blob *b) { b->holders++; }
static void put(struct blob *b) { if (--b->holders == 0) free(b); }
void inspect(struct blob *b); /* leaves the count as it found it */
/* The caller owns one reference to b, possibly the only one. */
int measure(struct blob *b) {
  hold(b);
  inspect(b);
  put(b);
  return b->size;
}
