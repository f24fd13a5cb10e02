#include <stdlib.h>

double *samples(size_t count) {
  return calloc(count, sizeof(float));
}
