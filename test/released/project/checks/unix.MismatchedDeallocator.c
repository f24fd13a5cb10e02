#include <stdlib.h>
void pool_put(void *);
__attribute__((malloc(pool_put))) void *pool_get(void);
void touch(void) {
  free(pool_get());
}
