// bugpath: -e debug.ExprInspection -d deadcode
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
void clang_analyzer_eval(int);
void clang_analyzer_warnIfReached(void);
void unknown(void);
void takes(void *);
#define EVAL clang_analyzer_eval

void unions(uint32_t any) {
  union { uint32_t word; uint8_t bytes[4]; uint16_t halves[2]; float real; } u;
  u.word = 0x11223344;
  EVAL(u.bytes[0] == 0x44 && u.halves[1] == 0x1122); // expected-warning{{TRUE}}
  u.bytes[1] = 0;
  EVAL(u.word == 0x11220044); // expected-warning{{TRUE}}
  u.real = 1.0f;
  EVAL(u.word == 0x3f800000); // expected-warning{{TRUE}}
  u.word = any;
  EVAL(u.bytes[0] == (uint8_t)any); // expected-warning{{TRUE}}
}

struct pair { int a, b; };
struct outer { char tag; struct pair inner; int rest[4]; };
static struct pair make(int a) { return (struct pair){a, a + 1}; }
void copies(struct outer *from) {
  struct outer to = *from;
  EVAL(to.inner.b == from->inner.b); // expected-warning{{TRUE}}
  from->inner = make(3);
  EVAL(from->inner.b == 4); // expected-warning{{TRUE}}
  EVAL(to.rest[2] == from->rest[2]); // expected-warning{{TRUE}}
  EVAL(to.inner.b == 4); // expected-warning{{UNKNOWN}}
}

int copies_a_hole(void) {
  struct pair half, copy;
  half.a = 1;
  copy = half;
  return copy.a + copy.b; // expected-warning{{`copy.b` is uninitialized}}
}

void parts(struct outer *o, const struct pair *p) {
  o->tag = 1;
  o->rest[3] = 9;
  memset(o->rest, 0, 2 * sizeof(int));
  memcpy(&o->inner, p, sizeof *p);
  EVAL(o->tag == 1 && o->rest[3] == 9 && o->rest[1] == 0); // expected-warning{{TRUE}}
  EVAL(o->inner.b == p->b); // expected-warning{{TRUE}}
  EVAL(o->rest[2] == 0); // expected-warning{{UNKNOWN}}
}

void symbolic_indices(int *cells, int i, int j) {
  cells[i] = 5;
  cells[i + 1] = 6;
  EVAL(cells[i] == 5); // expected-warning{{TRUE}}
  EVAL(cells[j] == 5); // expected-warning{{UNKNOWN}}
  cells[j] = 7;
  EVAL(cells[i] == 5); // expected-warning{{UNKNOWN}}
}

void equal_indices(int i, int j) {
  int cells[4] = {1, 2, 3, 4};
  if (i == 2) EVAL(cells[i] == 3); // expected-warning{{TRUE}}
  if (j >= 0 && j < 4) EVAL(cells[j] > 0); // expected-warning{{TRUE}}
}

void literals(void) {
  const char *text = "abc";
  char padded[8] = "ab";
  EVAL(text[1] == 'b' && text[3] == 0 && padded[7] == 0); // expected-warning{{TRUE}}
}

struct flags { unsigned low : 3; int negative : 4; unsigned high : 9; };
void bit_fields(struct flags *f) {
  f->low = 9;
  f->negative = 15;
  EVAL(f->low == 1 && f->negative == -1); // expected-warning{{TRUE}}
  EVAL(f->high < 512); // expected-warning{{TRUE}}
}

static int twice(int x) { return 2 * x; }
static int nothing(int x) { return x - x; }
static int (*const operations[])(int) = {twice, nothing, 0};
static int never_written = 7;
static int written = 7;
void writes(void) { written++; }
void constants(void) {
  unknown();
  EVAL(operations[0](4) == 8 && never_written == 7); // expected-warning{{TRUE}}
  EVAL(written == 7); // expected-warning{{UNKNOWN}}
  operations[2](1); // expected-warning{{null}}
}

void tags(struct pair *p) {
  struct pair local = {1, 2};
  uintptr_t tagged = (uintptr_t)&local | 1;
  EVAL(((struct pair *)(tagged & ~(uintptr_t)1))->b == 2); // expected-warning{{TRUE}}
  EVAL((struct pair *)(uintptr_t)p == p); // expected-warning{{TRUE}}
}

void frees_through_a_tag(void) {
  void *block = malloc(16);
  if (!block) return;
  uintptr_t tagged = (uintptr_t)block | 1;
  free((void *)(tagged & ~(uintptr_t)1));
}

#define IS_ERROR(p) ((uintptr_t)(p) >= (uintptr_t)-4095)
static struct pair *find(int key) {
  static struct pair found;
  return key ? &found : (struct pair *)(intptr_t)-22;
}
int error_codes(int key) {
  struct pair *p = find(key);
  if (IS_ERROR(p)) {
    EVAL((intptr_t)p == -22 && key == 0); // expected-warning{{TRUE}}
    return (int)(intptr_t)p;
  }
  return p->a;
}

volatile int device;
atomic_int shared;
void restless(void) {
  device = 1;
  EVAL(device == 1); // expected-warning{{UNKNOWN}}
  shared = 1;
  EVAL(shared == 1); // expected-warning{{UNKNOWN}}
}

jmp_buf escape;
int jumps_back(void) {
  int *volatile p = 0, value = 1;
  if (setjmp(escape)) return p ? *p : 0;
  p = &value;
  unknown();
  return 0;
}

static int sum(int count, ...) {
  va_list list;
  int total = 0;
  va_start(list, count);
  while (count--) total += va_arg(list, int);
  va_end(list);
  return total;
}
static int factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
void calls(void) {
  EVAL(sum(3, 1, 2, 3) == 6); // expected-warning{{TRUE}}
  EVAL(factorial(6) == 720); // expected-warning{{TRUE}}
}

__attribute__((pure)) int peek(const int *);
__attribute__((const)) int square(int);
__attribute__((returns_nonnull)) int *always(void);
__attribute__((malloc, alloc_size(1, 2))) void *cells_of(size_t, size_t);
__attribute__((analyzer_noreturn)) void gives_up(void);
void attributes(int *p, int n) {
  EVAL(peek(p) == peek(p) && square(n) == square(n)); // expected-warning{{TRUE}}
  int before = peek(p);
  *p = n;
  EVAL(peek(p) == before); // expected-warning{{UNKNOWN}}
  EVAL(always() != 0); // expected-warning{{TRUE}}
  if (n < 0) gives_up();
  EVAL(n >= 0); // expected-warning{{TRUE}}
  int *cells = cells_of(2, sizeof(int));
  if (cells) cells[2] = 0; // expected-warning{{past the end}}
}

void escapes(void) {
  int given = 1, kept = 1;
  takes(&given);
  given = 2;
  unknown();
  EVAL(given == 2); // expected-warning{{UNKNOWN}}
  EVAL(kept == 1); // expected-warning{{TRUE}}
}

void floats(double x) {
  double half = 1.0 / 2;
  EVAL(half * 4 == 2 && (int)(half * 5) == 2); // expected-warning{{TRUE}}
  if (x > 1.5) EVAL(x > 1.5); // expected-warning{{TRUE}}
}

void relations(unsigned char c, unsigned u, int a, int b) {
  if (u + 1 == 0) EVAL(u == 0xffffffffu); // expected-warning{{TRUE}}
  if (u % 4 == 1) EVAL(u % 2 == 1); // expected-warning{{TRUE}}
  if (a >= 0 && b >= 0 && a - b <= 3 && b < 5) EVAL(a < 8); // expected-warning{{TRUE}}
  if (a == b && b == 3) EVAL(a == 3); // expected-warning{{TRUE}}
  if (c > 200) EVAL((signed char)c < 0); // expected-warning{{TRUE}}
}

int refuted(unsigned x, unsigned y) {
  int *p = 0;
  if (x * x == 2 * y + 1 && (x & 1) == 0) return *p;
  return 0;
}

int overflow_is_not_assumed(int length) {
  int *p = 0;
  if (length > 0 && length + 1 < 0) return *p;
  return 0;
}

void through_an_alias(int **a, int **b, int x) {
  *a = 0;
  if (a == b) {
    *b = &x;
    **a = 1;
    *b = 0;
  }
}
