// bugpath: -d deadcode -d unix.Malloc
#include <stdlib.h>
enum color { RED, GREEN };
struct ring { int cells[8]; unsigned at; short codes[4]; int spare; };
const char *names[3];
int cells[16];

const char *in_bytes(unsigned i) {
  return i < sizeof names ? names[i] : ""; // expected-warning{{which has 3 elements: its limit is the size in bytes, not the number of elements}}
}
const char *through_a_copy(enum color color) {
  int n = (int)color;
  if (n < 0 || n > (int)sizeof names) return "";
  return names[color]; // expected-warning{{size in bytes}}
}
int member_in_bytes(struct ring *r, size_t i) {
  return i >= sizeof r->codes ? 0 : r->codes[i]; // expected-warning{{past the end of `r->codes`, which has 4 elements: its limit is the size in bytes}}
}
void block_in_bytes(size_t bytes, size_t i) {
  int *p = malloc(bytes);
  if (p && i < bytes) p[i] = 0; // expected-warning{{size in bytes}}
}
void block_one_too_high(int n, int i) {
  int *p = malloc(n * sizeof *p);
  if (p && i <= n) p[i] = 0; // expected-warning{{its limit is one too high}}
}
const char *in_elements(unsigned i) { return i < sizeof names / sizeof *names ? names[i] : ""; }
const char *another_limit(unsigned i) { return i < 1000 ? names[i] : ""; }
void block_in_elements(int n, int i) { int *p = malloc(n * sizeof *p); if (p && i < n) p[i] = 0; }
void block_with_a_spare(int n, int i) { int *p = malloc((n + 1) * sizeof *p); if (p && i <= n) p[i] = 0; }
void neighbours(int n, int i) { int *p = malloc(n * sizeof *p); if (p) p[i] = p[i - 1] = 0; }

int steps_first(void) {
  static int at;
  if (++at > 16) at = 0;
  return cells[at]; // expected-warning{{at index 16}}
}
void steps_after(struct ring *r, int value) {
  r->cells[r->at++] = value;
  if (r->at > 8) r->at = 0; // expected-warning{{`r->at` is set back one step too late: it can stay at 8, past the end of `r->cells`, which has 8 elements}}
}
void steps_in_the_test(int value) {
  static int at;
  cells[at] = value;
  if (++at > 16) at = 0; // expected-warning{{`at` is set back one step too late}}
}
int wraps_first(void) { static int at; if (++at >= 16) at = 0; return cells[at]; }
void wraps_after(struct ring *r, int value) { r->cells[r->at++] = value; if (r->at == 8) r->at = 0; }
void counts_from_one(struct ring *r, int value) { r->cells[r->at++ - 1] = value; if (r->at > 8) r->at = 1; }
