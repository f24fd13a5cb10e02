// bugpath: -d deadcode
#include <string.h>
struct stats { int runs; int sum; };
int restart(struct stats *s) {
  memset(s, 0, sizeof *s);
  return s->sum / s->runs; // expected-warning{{[core.DivideZero]}}
}
