#include <stdlib.h>

struct pool;
void *pool_get(struct pool *, size_t), *pool_grow(struct pool *, void *, size_t), pool_put(struct pool *, void *);
void *xmalloc(size_t);
static void xfree(void *p) { (void)p; }

void right(struct pool *pool) {
  char *p = pool_get(pool, 4), *q = pool_grow(pool, p, 8);
  pool_put(pool, q ? q : p);
  xfree(xmalloc(1));
}

void leaks(void) {
  xmalloc(1); // expected-warning{{`xmalloc` allocated}}
}

void mismatched(struct pool *pool) {
  free(pool_get(pool, 4)); // expected-warning{{it belongs to `pool`}}
}

void twice(char *p) {
  xfree(p);
  xfree(p); // expected-warning{{freed twice}}
}
