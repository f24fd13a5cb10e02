// bugpath: -d deadcode
// expected-no-diagnostics
#include <stdlib.h>
struct note { char *body; };
void scratch(void) {
  struct note *n = malloc(sizeof *n);
  if (!n)
    return;
  n->body = malloc(40);
  if (n->body)
    n->body[0] = 0;
  free(n->body);
  free(n);
}
