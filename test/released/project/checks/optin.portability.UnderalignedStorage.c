struct point { int x, y; };

static char pool[64];

struct point *make(void) {
  return (struct point *)&pool[0];
}
