// bugpath: -d deadcode
#include <stddef.h>
struct hook { struct hook *next; };
struct timer { long due; struct hook hk; };
static long due_of(struct hook *h) {
  struct timer *t = (struct timer *)((char *)h - offsetof(struct timer, hk));
  return t->due; // expected-warning{{[security.ArrayBound]}}
}
long first_due(void) {
  struct hook lone = { NULL };
  return due_of(&lone);
}
