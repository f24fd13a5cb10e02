// bugpath: -d deadcode
// expected-no-diagnostics
#include <stddef.h>
struct hook { struct hook *next; };
struct timer { long due; struct hook hk; };
static long due_of(struct hook *h) {
  struct timer *t = (struct timer *)((char *)h - offsetof(struct timer, hk));
  return t->due;
}
long first_due(void) {
  struct timer one = { 30, { NULL } };
  return due_of(&one.hk);
}
