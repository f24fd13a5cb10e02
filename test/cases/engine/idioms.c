// bugpath: -d deadcode
// Idioms of real code, each correct and then with one fault.
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
void use(int);
int more(void);
#define MIN(a, b) ((a) < (b) ? (a) : (b))

struct text { size_t length; char bytes[]; };
struct text *flexible(const char *from) {
  size_t n = strlen(from);
  struct text *t = malloc(sizeof *t + n + 1);
  if (t) { t->length = n; memcpy(t->bytes, from, n); t->bytes[n] = 0; }
  return t;
}
struct text *flexible_too_short(const char *from) {
  size_t n = strlen(from);
  struct text *t = malloc(sizeof *t + n);
  if (t) { t->length = n; memcpy(t->bytes, from, n); t->bytes[n] = 0; } // expected-warning{{past the end}}
  return t;
}

char *behind_a_header(size_t n) { struct text *t = malloc(sizeof *t + n); return t ? t->bytes : NULL; }
void frees_by_the_header(void) {
  char *bytes = behind_a_header(4);
  if (bytes) free(bytes - offsetof(struct text, bytes));
}
void frees_the_payload(void) { free(behind_a_header(4)); } // expected-warning{{start of the block}}

int kept_in_a_flag(int a, int b, int *p) {
  int value;
  bool both = a > 0 && b > 0;
  if (both) value = *p;
  return a > 0 && b > 0 ? value : 0;
}
int kept_in_the_wrong_flag(int a, int b, int *p) {
  int value;
  bool both = a > 0 && b > 0;
  if (both) value = *p;
  return a > 0 ? value : 0; // expected-warning{{uninitialized}}
}

int terminates_what_it_read(int fd) {
  char buffer[64];
  ssize_t n = read(fd, buffer, sizeof buffer - 1);
  if (n <= 0) return 0;
  buffer[n] = 0;
  return buffer[0];
}
int terminates_past_the_end(int fd) {
  char buffer[64];
  ssize_t n = read(fd, buffer, sizeof buffer);
  if (n <= 0) return 0;
  buffer[n] = 0; // expected-warning{{past the end}}
  return buffer[0];
}

int slots[16];
int guarded(unsigned i) { return i < 16 ? slots[i] : slots[i & 15]; }
int guarded_one_too_far(unsigned i) { return i <= 16 ? slots[i] : 0; } // expected-warning{{index 16}}
int guarded_by_a_return(int i) { if (i < 0 || i > 16) return 0; return slots[i]; } // expected-warning{{index 16}}
int guarded_for_another_purpose(unsigned i) { return i < 1000 ? slots[i] : 0; }
int clamped(unsigned i) { return slots[MIN(i, 15)]; }
int clamped_one_too_far(unsigned i) { return slots[MIN(i, 16)]; } // expected-warning{{index 16}}

void small_or_large(size_t n) {
  char small[32], *buffer = n <= sizeof small ? small : malloc(n);
  if (!buffer) return;
  memset(buffer, 0, n);
  if (buffer != small) free(buffer);
}
void frees_the_small_one(size_t n) {
  char small[32], *buffer = n <= sizeof small ? small : malloc(n);
  free(buffer); // expected-warning{{not to a heap block}}
}

int ladder(const char *name) {
  int status = -1;
  char *a = malloc(8), *b = NULL;
  if (!a) goto out;
  FILE *f = fopen(name, "r");
  if (!f) goto free_a;
  if (!(b = malloc(8))) goto close_f;
  status = 0;
  free(b);
close_f:
  fclose(f);
free_a:
  free(a);
out:
  return status;
}
int ladder_jumps_over_a_declaration(void) {
  if (more()) goto out;
  char *b = malloc(8);
out:
  free(b); // expected-warning{{uninitialized}}
  return 0;
}

void *worker(void *);
void hands_to_a_thread(void) {
  pthread_t thread;
  int *job = malloc(sizeof *job);
  if (job && pthread_create(&thread, NULL, worker, job) != 0) free(job);
}
struct message { unsigned char raw[sizeof(void *)]; uintptr_t cookie; };
void hands_over_as_bytes(struct message *m) { void *p = malloc(4); memcpy(m->raw, &p, sizeof p); }
void hands_over_as_a_number(struct message *m) { m->cookie = (uintptr_t)malloc(4) ^ 0x5a5a5a5a; }

struct vector { int *items; size_t count, room; };
static bool push(struct vector *v, int item) {
  if (v->count == v->room) {
    size_t room = v->room ? v->room * 2 : 2;
    int *items = realloc(v->items, room * sizeof *items);
    if (!items) return false;
    v->items = items;
    v->room = room;
  }
  v->items[v->count++] = item;
  return true;
}
void grows(int n) {
  struct vector v = {0};
  for (int i = 0; i < n && push(&v, i); i++) {}
  free(v.items);
}
int holds_an_element_across_growth(void) {
  struct vector v = {0};
  if (!push(&v, 1) || !push(&v, 2)) abort();
  int *first = v.items;
  if (!push(&v, 3)) abort();
  int result = *first; // expected-warning{{after it was freed}}
  free(v.items);
  return result;
}

enum colour { RED, GREEN, BLUE };
int covers_the_enum(enum colour c) {
  int weight;
  switch (c) { case RED: weight = 1; break; case GREEN: weight = 2; break; case BLUE: weight = 3; break; }
  return weight;
}
int misses_a_constant(enum colour c) {
  int weight;
  switch (c) { case RED: weight = 1; break; case GREEN: weight = 2; break; }
  return weight; // expected-warning{{uninitialized}}
}
int covers_the_mask(unsigned n) {
  int weight;
  switch (n & 3) { case 0: case 1: weight = 1; break; case 2: case 3: weight = 2; break; }
  return weight;
}
int covers_all_signs(int n) {
  int sign;
  if (n < 0) sign = -1; else if (n == 0) sign = 0; else if (n > 0) sign = 1;
  return sign;
}
int covers_floats(double x, double y) {
  int side;
  if (x < y) side = 0;
  if (x >= y) side = 1;
  return side;
}

int asserted(int *p) { if (!p) use(0); assert(p); return *p; }
int *lazily(void) { static int *cells; if (!cells) cells = calloc(4, sizeof *cells); return cells; }

struct node { struct node *next; int key; };
struct node *builds(int n) {
  struct node *head = NULL, **tail = &head;
  while (n--) {
    struct node *made = calloc(1, sizeof *made);
    if (!made) break;
    *tail = made;
    tail = &made->next;
  }
  return head;
}
void builds_and_frees(int n) {
  for (struct node *at = builds(n), *next; at; at = next) { next = at->next; free(at); }
}
int searches(struct node *at, int key) {
  while (at && at->key != key) at = at->next;
  return at->key; // expected-warning{{null}}
}
void removes(struct node **list, int key) {
  for (struct node *at = *list, *previous = NULL; at; previous = at, at = at->next) {
    if (at->key != key) continue;
    if (at == *list) *list = at->next; else previous->next = at->next;
    free(at);
    return;
  }
}

static void swap(char **a, char **b) { char *t = *a; *a = *b; *b = t; }
void swaps_owners(void) { char *a = malloc(1), *b = NULL; swap(&a, &b); free(b); }
void frees_the_wrong_owner(void) { char *a = malloc(1), *b = NULL; swap(&a, &b); free(a); } // expected-warning{{leaked}}

struct operations { void (*release)(void *); };
static const struct operations heap_operations = {free};
void releases_through_a_table(void) {
  char *p = malloc(1);
  heap_operations.release(p);
  free(p); // expected-warning{{freed twice}}
}

int parses(const char *text) {
  char *end;
  long n = strtol(text, &end, 10);
  int a, b;
  if (*end || sscanf(text, "%d %d", &a, &b) != 2) return 0;
  return (int)n + a + b;
}

int spans(int from, int to) { return from == to ? 100 / (to - from) : 0; } // expected-warning{{Division by}}
int spans_apart(int from, int to) { return from < to ? 100 / (to - from) : 0; }
int truncates(void) { unsigned char small = (unsigned char)256; return 100 / small; } // expected-warning{{Division by}}

void rows(int n) {
  int grid[3][4];
  for (int r = 0; r < 3; r++) for (int c = 0; c < 4; c++) grid[r][c] = n;
  use(grid[2][3]);
  for (int r = 0; r < 4; r++) for (int c = 0; c < 3; c++) use(grid[r][c]); // expected-warning{{past the end}}
}

int half_filled(void) {
  int cells[200];
  for (int i = 0; i < 100; i++) cells[i] = i;
  return cells[150]; // expected-warning{{uninitialized}}
}

int counter;
int counts_in_memory(void) {
  int cells[300];
  for (counter = 0; counter < 300; counter++) cells[counter] = 0;
  return cells[counter]; // expected-warning{{past the end}}
}

static int depth_of(const struct node *n) { return n ? 1 + depth_of(n->next) : 0; }
int recursion_defends_itself(struct node *n) { return depth_of(n) + n->key; }

int *sized_in_bytes(int n) {
  int *cells = malloc(n);
  for (int i = 0; cells && i < n; i++) cells[i] = 0; // expected-warning{{past the end}}
  return cells;
}
int *counted_from_bytes(size_t bytes) {
  int *cells = malloc(bytes);
  for (size_t i = 0; cells && i < bytes / sizeof *cells; i++) cells[i] = 0;
  return cells;
}
char *two_bytes_each(size_t n) {
  char *digits = malloc(2 * n + 1);
  for (size_t i = 0; digits && i < n; i++) digits[2 * i] = digits[2 * i + 1] = '0';
  return digits;
}
unsigned char *one_bit_each(unsigned n) {
  unsigned char *bits = calloc((n + 7) / 8, 1);
  for (unsigned i = 0; bits && i < n; i++) bits[i / 8] |= 1 << (i % 8);
  return bits;
}
int *in_pairs(int n) {
  int *cells = malloc(n * sizeof *cells);
  for (int i = 0; cells && i < n; i += 2) cells[i] = cells[i + 1] = 0;
  return cells;
}
int no_room_for_the_terminator(const char *from) {
  char name[16];
  size_t n = strlen(from);
  if (n > sizeof name) return 0;
  strcpy(name, from); // expected-warning{{`strcpy`}}
  return name[0];
}
