// bugpath: -d deadcode -d unix.MissingNullCheck
// Each kind of guess, beside the nearest code that is evidence of a bug.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
struct conf { int on, size, wanted; char *buffer; struct conf *next; };
void touch(struct conf *);
void unknown(void);
int enabled(const char *feature);
int next_byte(struct conf *);

static int size_of(const struct conf *c) { if (!c) return 0; return c->size; }
int callee_defends_itself(struct conf *c) { return size_of(c) + c->on; }
int caller_tests_too(struct conf *c) {
  int size = size_of(c);
  if (!c) unknown();
  return size + c->on; // expected-warning{{null}}
}

static int is_missing(const struct conf *c) { if (!c) return 1; return 0; }
int asks_a_predicate(struct conf *c) {
  if (is_missing(c)) return c->on; // expected-warning{{null}}
  return 0;
}

#define RESET(c) do { if (c) (c)->on = 0; } while (0)
#define MISSING(c) ((c) == NULL)
int macro_defends_itself(struct conf *c) { RESET(c); return c->size; }
int asks_a_macro(struct conf *c) { return MISSING(c) ? c->size : 0; } // expected-warning{{null}}

static void read_size(const struct conf *c, int *out) { if (!c) return; *out = c->size; }
static void read_if(int wanted, int *out) { if (wanted) *out = 1; }
int unset_only_for_null(struct conf *c) { int size; read_size(c, &size); return size; }
int unset_by_a_flag(int wanted) { int size; read_if(wanted, &size); return size; } // expected-warning{{uninitialized}}

static struct conf *successor(struct conf *c) { if (c->size > 4) return NULL; return c->next; }
static struct conf *made(void) { struct conf *c = calloc(1, sizeof *c); if (!c) return NULL; return c; }
int trusts_its_callee(struct conf *c) { return successor(c)->on; }
int knows_its_callee_fails(struct conf *c) { c->size = 5; return successor(c)->on; } // expected-warning{{null}}
void ignores_a_failed_allocation(void) {
  struct conf *c = made();
  c->on = 1; // expected-warning{{null}}
  free(c);
}

static const char *match(const char *at, int wanted) { return wanted ? at : NULL; }
char result_is_tested_not_argument(const char *text) { return match(text, 1) ? 0 : *text; }

void fatal_error(const char *why);
void log_error(const char *why);
int error_function_may_not_return(struct conf *c) { if (!c) fatal_error("none"); return c->on; }
int logger_returns(struct conf *c) { if (!c) log_error("none"); return c->on; } // expected-warning{{null}}

int verbose;
void same_field_twice(struct conf *c) {
  char *scratch = NULL;
  if (c->on) scratch = malloc(8);
  touch(c);
  if (c->on) free(scratch);
}
int same_global_twice(void) {
  int start;
  if (verbose) start = 1;
  unknown();
  return verbose ? start : 0;
}
int same_question_twice(const char *feature) {
  int level;
  if (enabled(feature)) level = 1;
  return enabled(feature) ? level : 0;
}
int asks_anew_after_a_guard(struct conf *c) {
  if (next_byte(c) < 0) return -1;
  char *scratch = malloc(8);
  if (next_byte(c) < 0) return -1; // expected-warning{{leaked}}
  free(scratch);
  return 0;
}

static void prepare(struct conf *c) { c->buffer = malloc(8); c->size = c->wanted; }
void prepares_once(struct conf *c) {
  if (c->size == 0) prepare(c);
  if (c->size == 0) prepare(c);
}
void prepares_twice(struct conf *c) {
  c->buffer = malloc(8);
  c->buffer = malloc(8); // expected-warning{{leaked}}
}

static void *at_least_one(size_t size) { return malloc(size ? size : 1); }
char *wrapper_defends_itself(const char *text, size_t length) {
  char *copy = at_least_one(length + 1);
  if (copy) memcpy(copy, text, length);
  return copy;
}

int limits[8];
int bounded_by_another_unknown(unsigned count, int most) { return (int)(count & 3) > most + 3 ? limits[most] : 0; }
int bounded_by_a_constant(int index) { return index >= 8 ? limits[index] : 0; } // expected-warning{{past the end}}

int *sized_by_a_walk(struct conf *list, int count) {
  int length = 0;
  for (struct conf *c = list; c; c = c->next) length++;
  int *cells = malloc(length * sizeof *cells);
  for (int i = 0; cells && i < count; i++) cells[i] = 0;
  return cells;
}

struct item { LIST_ENTRY(item) link; };
LIST_HEAD(items, item);
void drains_a_list(struct items *all) {
  while (!LIST_EMPTY(all)) {
    struct item *first = LIST_FIRST(all);
    LIST_REMOVE(first, link);
    free(first);
  }
}
void forgets_to_unlink(struct items *all) {
  while (!LIST_EMPTY(all)) free(LIST_FIRST(all)); // expected-warning{{freed twice}}
}

struct ring { struct ring *prev, *next; };
void drains_a_ring(struct ring *head) {
  while (head->next != head) {
    struct ring *first = head->next;
    first->prev->next = first->next;
    first->next->prev = first->prev;
    free(first);
  }
}

struct counted { int users, size; };
static void retain(struct counted *c) { c->users += 1; }
static void release(struct counted *c) { if (c->users-- == 1) free(c); }
static void release_atomically(struct counted *c) { if (__atomic_sub_fetch(&c->users, 1, __ATOMIC_SEQ_CST) == 0) free(c); }
int borrows(struct counted *c) { retain(c); release(c); return c->size; }
int borrows_atomically(struct counted *c) {
  __atomic_add_fetch(&c->users, 1, __ATOMIC_SEQ_CST);
  release_atomically(c);
  return c->size;
}
int gives_up_its_own(struct counted *c) { release(c); return c->size; } // expected-warning{{after it was freed}}

void keep(void *);
void show(const char *);
void unknown_call_may_own(void) { keep(malloc(4)); }
void reader_does_not_own(void) { char *text = strdup("a"); show(text); } // expected-warning{{leaked}}
static void stop(void) { puts("stopping"); exit(1); }
void exits_after_losing(int failed) {
  char *text = malloc(4);
  if (!failed) return free(text);
  text = NULL;
  stop();
}

static struct conf *checked_successor(struct conf *c) {
  struct conf *next = successor(c);
  if (next == NULL) return NULL;
  return next;
}
int trusts_a_chain_of_callees(struct conf *c) { return checked_successor(c)->on; }

static int start_up(void) { if (verbose < 0) return 1; return 0; }
static void random_number(int *out) { if (start_up()) return; *out = 4; }
int unset_by_a_deep_failure(void) { int n; random_number(&n); return n; }

struct result { int kind, code; };
struct result failure(void), success(void);
int is_good(struct result);
static struct result parse(int text, int *out) { if (text < 0) return failure(); *out = text; return success(); }
int tests_a_wrapped_result(int text) { int n; struct result r = parse(text, &n); return is_good(r) ? n : 0; }

static void label(struct conf *c, int *out) { if (c->on) *out = 1; }
static void visit(struct conf *c, int *out) { label(c, out); }
void null_for_a_distant_callee(struct conf *c) { visit(c, NULL); }
static void mark(struct conf *c, int *out) { if (c->on) *out = 1; } // expected-warning{{null}}
void null_for_its_own_callee(struct conf *c) { mark(c, NULL); }

void step(int *status);
static int open_part(struct conf *c, struct conf **out) { if (!c->on) return 11; *out = c; return 0; }
int error_codes_stick(struct conf *c) {
  struct conf *part;
  int status = open_part(c, &part);
  step(&status);
  return status ? status : part->size;
}

#define ASSUME(condition) ((void)0)
void assertion_compiled_out(char *buffer, size_t size) {
  if (buffer == NULL) ASSUME(size == 0);
  if (size > 0) memset(buffer, 0, size);
}
