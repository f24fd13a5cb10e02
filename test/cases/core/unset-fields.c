// bugpath: -e optin.core.UninitializedObject
#include <stdlib.h>
#include <string.h>
struct box {
  int id;
  struct {
    int width;
    int height;
  } size;
  char name[8];
};

void box_init(struct box *b) {
  b->id = 1;
} // expected-warning{{`box_init` leaves 2 fields of `struct box` unset: `size.width`, `size.height`}}

struct box *box_new(void) {
  struct box *b = malloc(sizeof *b);
  if (!b) return NULL;
  b->id = b->size.width = 0;
  return b; // expected-warning{{leaves 1 field}}
}

struct box make_box(void) {
  struct box b;
  b.id = 0;
  return b; // expected-warning{{leaves 2 fields}}
}

void init_zeroed(struct box *b) { memset(b, 0, sizeof *b); }
int init_or_fail(struct box *b, int n) {
  b->id = n;
  if (n < 0) return -1;
  b->size.width = b->size.height = n;
  return 0;
}
void box_rename(struct box *b) { b->id = 2; }
