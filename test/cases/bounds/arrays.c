// bugpath: -d deadcode -d unix.Malloc
#include <alloca.h>
#include <stdlib.h>
struct record { int tags[3]; int count; char tail[1]; };
int global[4];

void stack(void) { int a[4]; a[4] = 0; } // expected-warning{{`a[4]` is written at index 4, past the end of `a`, which has 4 elements}}
int before(void) { int *p = global; return p[-1]; } // expected-warning{{read at index -1, before the start of `global`}}
int ranged(int i) { return i > 5 ? global[i] : 0; } // expected-warning{{at index 6 or more}}
int unknown(int i) { return global[i]; }
int *one_past(void) { return &global[4]; }
char literal(void) { return "ab"[3]; } // expected-warning{{past the end of the string literal}}
int straddles(void) { char a[6] = {0}; return *(volatile char *)(a + 6); } // expected-warning{{at index 6}}

void heap(int n) {
  int *p = malloc(n * sizeof *p);
  if (!p) return;
  p[n - 1] = 0;
  p[n] = 0; // expected-warning{{past the end of the heap block}}
}

void variable(int n) { char a[n]; a[n] = 0; } // expected-warning{{past the end of `a`}}
void block(void) { char *p = alloca(10); p[10] = 0; } // expected-warning{{the block from `alloca`, which has 10 elements}}
void member(struct record *r) { r->tags[3] = 0; } // expected-warning{{at index 3, past the end of `r->tags`, which has 3 elements}}
void flexible(struct record *r) { r->tail[9] = 0; }
void whole(void) { struct record r; r.tail[2] = 0; } // expected-warning{{past the end of `r.tail`, which has 1 element}}
void elements(void) { struct record r[2]; r[2].count = 0; } // expected-warning{{at index 2, past the end of `r`, which has 2 elements}}

void last_round(void) {
  static char a[5000];
  for (int i = 0; i <= 5000; i++) a[i] = 1; // expected-warning{{at index 5000}}
}

void all_rounds(void) {
  static char a[5000];
  for (int i = 0; i < 5000; i++) a[i] = 1;
}

void counts_down(int n) { while (n--) global[n] = 0; }
void unsigned_countdown(size_t n) { int *p = calloc(n, 4); if (p) for (size_t i = n; i-- > 0;) p[i] = 0; }
void searches_down(const char *s, int n) { for (; n > 0; n--) if (s[n] == '-') { global[n] = 0; return; } }

void up_to_size(int n) {
  int *p = malloc(n * sizeof *p);
  if (p) for (int i = 0; i <= n; i++) p[i] = 0; // expected-warning{{`p[i]` is written past the end of the heap block, in a late round}}
}

int more(void);
void walks_text(void) {
  const char *kinds = "sissii";
  char c;
  for (int i = 0; (c = kinds[i]) != 0; i++) if (more()) global[0]++;
}
