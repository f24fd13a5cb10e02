// bugpath: -e debug.ExprInspection -d deadcode -d unix.MissingNullCheck
#include <stdlib.h>
#include <string.h>
void clang_analyzer_eval(int);
void clang_analyzer_warnIfReached(void);
int more(void);
void use(int);

void last_of_a_hundred(void) {
  int cells[99];
  for (int i = 0; i < 100; i++) cells[i] = i; // expected-warning{{index 99}}
  use(cells[0]);
}

void last_of_a_hundred_with_forks(const int *flags) {
  int cells[99];
  for (int i = 0; i < 100; i++) {
    if (flags[i]) use(i);
    cells[i] = i; // expected-warning{{index 99}}
  }
}

void last_of_a_million(void) {
  static char cells[1000000];
  for (long i = 0; i <= 1000000; i++) cells[i] = 0; // expected-warning{{index 1000000}}
}

void all_of_a_million(void) {
  static char cells[1000000];
  long i;
  for (i = 0; i < 1000000; i++) cells[i] = 0;
  clang_analyzer_eval(i == 1000000); // expected-warning{{TRUE}}
}

void until_equal(void) {
  char cells[500], *p;
  for (p = cells; p != cells + 500; p++) *p = 0;
  clang_analyzer_eval(p == cells + 500); // expected-warning{{TRUE}}
}

void counts_down(void) {
  int cells[300];
  unsigned n = 300;
  while (n--) cells[n] = 0;
  clang_analyzer_warnIfReached(); // expected-warning{{REACHABLE}}
  for (int i = 299; i >= -1; i--) cells[i] = 0; // expected-warning{{index -1}}
}

void tests_last(void) {
  int cells[400], i = 0;
  do cells[i] = 0; while (++i < 400);
  clang_analyzer_eval(i == 400); // expected-warning{{TRUE}}
}

void tests_last_for_equality(void) {
  int cells[400], i = 0;
  do cells[i] = 0; while (++i != 400);
  clang_analyzer_eval(i == 400); // expected-warning{{TRUE}}
}

int divides_in_the_last_round(void) {
  int total = 0;
  for (int i = 999; i >= 0; i--) total += 1000 / i; // expected-warning{{Division by `i`}}
  return total;
}

int null_in_the_last_round(int *p, const int *flags) {
  int total = 0;
  for (int i = 0; i < 100; i++) {
    if (flags[i]) total++;
    if (i == 99) p = 0;
    total += *p; // expected-warning{{null}}
  }
  return total;
}

void ninth_round(int n) {
  int *p = 0;
  for (int i = 0; i < n; i++)
    if (i == 8) *p = 1; // expected-warning{{null}}
}

void ninth_round_overruns(int n) {
  int cells[8];
  for (int i = 0; i < n; i++)
    if (i == 8) cells[i] = 1; // expected-warning{{index 8}}
}

int ninth_round_divides(void) {
  int i = 0, total = 0;
  while (more()) {
    int divisor = 1;
    if (++i == 9) divisor = 0;
    total += 100 / divisor; // expected-warning{{Division by `divisor`}}
  }
  return total;
}

void frees_in_the_ninth_round(int n) {
  char *text = malloc(4);
  if (!text) return;
  for (int i = 0; i < n; i++)
    if (i == 8) free(text);
  free(text); // expected-warning{{freed twice}}
}

int after_an_unknown_loop(int n) {
  int *p = 0, total = 0;
  for (int i = 0; i < n; i++) total += i;
  return total + *p; // expected-warning{{null}}
}

int after_nested_loops(void) {
  int total = 0, zero = 0;
  for (int i = 0; i < 100; i++)
    for (int j = 0; j < 100; j++)
      for (int k = 0; k < 100; k++) total ^= i * j + k;
  return total / zero; // expected-warning{{Division by `zero`}}
}

void no_third_round(int len, int flag) {
  char buf[2];
  for (int i = 0; i < len && flag; i++) buf[i] = 1;
}

void second_round(int len, int flag) {
  char buf[1];
  for (int i = 0; i < len && flag; i++) buf[i] = 1; // expected-warning{{index 1}}
}

int table[10];
int last_element(int len) {
  for (int i = 0; i < len; i++) table[i] = i;
  return table[len - 1];
}

int last_of_unsigned(unsigned len) {
  int a[10];
  for (unsigned i = 0; i < len; i++) a[i] = 0;
  return a[len - 1];
}

int average(const int *values, unsigned n) {
  int sum = 0;
  for (unsigned i = 0; i < n; i++) sum += values[i];
  return sum / n;
}

int set_in_every_round(int n) {
  int last;
  for (int i = 0; i < n; i++) last = i;
  return last;
}

int unrelated_to_a_skipped_loop(unsigned n) {
  int unset;
  for (unsigned i = 0; i < n; i++) use(i);
  if (n == 0) return unset; // expected-warning{{uninitialized}}
  return 0;
}

void filled_then_read(int n, int m) {
  int cells[16];
  for (int i = 0; i < n; i++) cells[i] = i;
  for (int j = 0; j < m; j++) use(cells[j]);
}

int *one_past_a_symbolic_size(int n) {
  int *cells = malloc(n * sizeof *cells);
  if (!cells) return 0;
  for (int i = 0; i <= n; i++) cells[i] = 0; // expected-warning{{past the end}}
  return cells;
}

int *within_a_symbolic_size(size_t n) {
  int *cells = malloc((n + 1) * sizeof *cells);
  if (!cells) return 0;
  for (size_t i = 0; i <= n; i++) cells[i] = 0;
  return cells;
}

char *copies_with_terminator(const char *text) {
  size_t length = strlen(text);
  char *copy = malloc(length);
  if (!copy) return 0;
  for (size_t i = 0; i <= length; i++) copy[i] = text[i]; // expected-warning{{past the end}}
  return copy;
}

void until_a_sentinel(void) {
  const char *names[] = {"a", "b", "c", "d", "e", "f", 0};
  for (const char **name = names; *name; name++)
    if (more()) use(strlen(*name));
  clang_analyzer_warnIfReached(); // expected-warning{{REACHABLE}}
}

struct gauge { int cells[64]; int scale; };
int keeps_what_the_loop_leaves(struct gauge *g, int n) {
  g->scale = 0;
  for (int i = 0; i < n; i++) g->cells[i] = i;
  if (n > 5) return 1 / g->scale; // expected-warning{{Division by `g->scale`}}
  return 0;
}

void made_of_gotos(void) {
  int i = 0;
again:
  if (++i < 5000) goto again;
  clang_analyzer_eval(i >= 5000); // expected-warning{{TRUE}}
}

void frees_all_that_it_made(int n, int m) {
  char *parts[8];
  for (int i = 0; i < n; i++) parts[i] = malloc(4);
  for (int i = 0; i < m; i++) free(parts[i]);
}

void leaks_each_round(int n) {
  for (int i = 0; i < n; i++) {
    char *text = malloc(4);
    if (more()) continue; // expected-warning{{leaked}}
    free(text);
  }
}

void frees_again_in_the_next_round(char *text) {
  while (more()) free(text); // expected-warning{{freed twice}}
}

struct link { struct link *next; };
void steps_through_a_freed_link(struct link *at) {
  for (; at; at = at->next) free(at); // expected-warning{{after it was freed}}
}

char **unwinds_what_it_made(int n) {
  char **parts = calloc(n, sizeof *parts);
  int i;
  if (!parts) return 0;
  for (i = 0; i < n; i++)
    if (!(parts[i] = malloc(4))) goto failed;
  return parts;
failed:
  while (i--) free(parts[i]);
  free(parts);
  return 0;
}

void skips_two_loops_for_one_reason(int n) {
  int *last = 0;
  for (int i = 0; i < n; i++) use(i);
  for (int i = 0; i < n; i++) last = &table[0];
  *last = 1;
}

void walks_a_literal(void) {
  const char *kinds = "sissii";
  for (int i = 0; kinds[i] != 0; i++)
    if (more()) use(i);
}

struct strings { char **data; int capacity, length; };
void doubles_and_clears(struct strings *s) {
  s->data = realloc(s->data, sizeof(char *) * s->capacity * 2);
  s->capacity *= 2;
  for (int i = s->length; i < s->capacity; i++) s->data[i] = 0;
}
