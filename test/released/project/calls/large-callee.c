#include <stdlib.h>

#define FOUR(step) step step step step

// Too long to be followed, so the reports lie at the calls.
static void scramble(unsigned *cells) { FOUR(FOUR(FOUR(FOUR(cells[0] = cells[1] * 3 + cells[2];)))) }

void scrambled_late(unsigned *cells) {
  free(cells);
  scramble(cells);
}

void scrambled_and_freed_twice(unsigned *cells) {
  scramble(cells);
  free(cells);
  free(cells);
}
