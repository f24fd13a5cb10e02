// bugpath: -d deadcode
// expected-no-diagnostics
#include <string.h>
struct stats { int runs; int sum; };
int restart(struct stats *s) {
  memset(s, 0, sizeof *s);
  int scale = 0;
  if (s->runs == 0)
    scale = 1;
  return s->sum / scale;
}
