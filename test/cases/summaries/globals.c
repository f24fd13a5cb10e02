// bugpath: -d deadcode
// A large callee is looked into when a global variable hands it a block.
#include <stdlib.h>
int roll(void);

static char *line;
static void drop_line(void) {
  char *at = line;
  int seen = 0;
  if (roll()) seen += 1;
  if (roll()) seen += 2;
  if (roll()) seen += 4;
  if (roll()) seen += 8;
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
