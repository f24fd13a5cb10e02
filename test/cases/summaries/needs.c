// bugpath: -d deadcode
// What a callee needs of its arguments. A call that does not meet it is followed, so the report lies in the callee.
#include <stdlib.h>

struct point { int x, y; };
struct line { struct point *from; };

int x_of(const struct point *p) { return p->x; } // expected-warning{{null}}
int y_of(const struct point *p) { return p->y; } // expected-warning{{null}}
int end_of(const struct line *line) { return line->from->y; } // expected-warning{{freed}}
int x_or_zero(const struct point *p) { return p ? p->x : 0; }
int start_of(const struct line *line) { return y_of(line->from); }
int share(int total, int parts) { return total / parts; } // expected-warning{{zero}}
int share_safely(int total, int parts) { return parts ? total / parts : 0; }

int null_is_dereferenced(void) { return x_of(NULL); }
int null_is_tested(void) { return x_or_zero(NULL); }

int a_null_member_is_dereferenced(void) {
  struct line line = { NULL };
  return start_of(&line);
}

int a_freed_member_is_dereferenced(void) {
  struct line line = { calloc(1, sizeof(struct point)) };
  if (!line.from) return 0;
  free(line.from);
  return end_of(&line);
}

int zero_divides(void) { return share(6, 0); }
int zero_is_tested(void) { return share_safely(6, 0); }
