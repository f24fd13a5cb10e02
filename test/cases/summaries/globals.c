// bugpath: -d deadcode
// A large callee is looked into when a global variable hands it a block.
#include <stdlib.h>
extern int flags[4];

static char *line;
static void drop_line(void) {
  char *at = line;
  int seen = 0;
  if (flags[0]) seen += 1;
  if (flags[1]) seen += 2;
  if (flags[2]) seen += 4;
  if (flags[3]) seen += 8;
  at[1] = seen;
  if (at[0] == 97) at++;
  free(at); // expected-warning{{past the start}}
}
void read_line(void) {
  line = malloc(8);
  if (!line) return;
  line[0] = 'a';
  line[1] = 0;
  drop_line();
}
