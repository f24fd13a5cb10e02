struct point { int x, y; };

_Alignas(int) char pool[64];

struct point *make(void) {
  return (struct point *)&pool[3];
}
