#include <alloca.h>
#include <stdlib.h>
struct record { int tags[3]; int count; char tail[1]; };
int global[4];

void stack(void) { int a[4]; a[4] = 0; }
int before(void) { int *p = global; return p[-1]; }
int ranged(int i) { return i > 5 ? global[i] : 0; }
int unknown(int i) { return global[i]; }
int *one_past(void) { return &global[4]; }
char literal(void) { return "ab"[3]; }
int straddles(void) { char a[6] = {0}; return *(volatile char *)(a + 6); }

void heap(int n) {
  int *p = malloc(n * sizeof *p);
  if (!p) return;
  p[n - 1] = 0;
  p[n] = 0;
}

void variable(int n) { char a[n]; a[n] = 0; }
void block(void) { char *p = alloca(10); p[10] = 0; }
void member(struct record *r) { r->tags[3] = 0; }
void flexible(struct record *r) { r->tail[9] = 0; }
void whole(void) { struct record r; r.tail[2] = 0; }
void elements(void) { struct record r[2]; r[2].count = 0; }

void last_round(void) {
  static char a[5000];
  for (int i = 0; i <= 5000; i++) a[i] = 1;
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
  if (p) for (int i = 0; i <= n; i++) p[i] = 0;
}

int more(void);
void walks_text(void) {
  const char *kinds = "sissii";
  char c;
  for (int i = 0; (c = kinds[i]) != 0; i++) if (more()) global[0]++;
}
