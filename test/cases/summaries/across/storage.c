// expected-no-diagnostics
#include <stdlib.h>
#include "queue.h"

void *storage_get(size_t size) { return malloc(size); }
void storage_put(void *block) { free(block); }
