// bugpath: -d deadcode
// Bugs that lie close to a guess, and must be reported all the same.
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
void use(int);
int more(void);
struct node { struct node *next; int key; char *name; };

static struct node *find(struct node *list, int key) {
  for (; list; list = list->next) if (list->key == key) return list;
  return NULL;
}
int searches_an_empty_list(void) { return find(NULL, 1)->key; } // expected-warning{{null}}
int searches_a_known_list(void) { struct node only = {NULL, 1, NULL}; return find(&only, 2)->key; } // expected-warning{{null}}
int tests_and_goes_on(struct node *list) {
  struct node *found = find(list, 1);
  if (found == NULL) puts("none");
  return found->key; // expected-warning{{null}}
}
int wrong_operator(struct node *n) { return n == NULL && n->key == 0; } // expected-warning{{null}}
int tests_another_member(struct node *n) { if (!n->name) use(0); return n->next ? n->name[0] : 0; } // expected-warning{{null}}
int copies_the_null(struct node *a, struct node *b) {
  if (a->next) return 0;
  b->next = a->next;
  return b->next->key; // expected-warning{{null}}
}

static int parse(const char *text, int *out) { if (*text < '0') return -1; *out = *text - '0'; return 0; }
int ignores_the_status(const char *text) { int n; parse(text, &n); return n; } // expected-warning{{uninitialized}}
int misreads_the_status(const char *text) { int n; return parse(text, &n) ? n : 0; } // expected-warning{{uninitialized}}
static int parse_twice(const char *text, int *out) { return parse(text, out); }
int misreads_it_through_a_wrapper(const char *text) { int n; if (parse_twice(text, &n)) return n; return 0; } // expected-warning{{uninitialized}}
static bool look_up(int key, struct node **out) { static struct node n; *out = NULL; if (key < 0) return false; *out = &n; return true; }
int uses_the_result_of_a_failure(int key) {
  struct node *n;
  if (!look_up(key, &n)) return n->key; // expected-warning{{null}}
  return 0;
}

static int count_of(const int *v, int n) { int c = 0; for (int i = 0; i < n; i++) if (v[i]) c++; return c; }
int mean_of_the_chosen(const int *v, int n) {
  int count = 0, sum = 0;
  for (int i = 0; i < n; i++) if (v[i] > 0) { count++; sum += v[i]; }
  return sum / count; // expected-warning{{Division by `count`}}
}
int mean_of_none(const int *v) { return 10 / count_of(v, 0); } // expected-warning{{Division by}}
int last_match(const int *v, int n) {
  int at;
  for (int i = 0; i < n; i++) if (v[i]) at = i;
  return at; // expected-warning{{uninitialized}}
}

void report_error(const char *);
void parse_error(const char *);
int leaks_on_an_error(const char *name) {
  int fd = open(name, O_RDONLY);
  if (fd < 0) return -1;
  if (more()) { parse_error(name); return -1; } // expected-warning{{leaked}}
  return close(fd);
}
void parse_error_twice(char *text) { if (more()) { parse_error(text); free(text); } free(text); } // expected-warning{{freed twice}}
static int consume(char *text, int mode) { if (mode < 0) { free(text); return -1; } use(*text); return 0; }
void callee_frees_on_failure(int mode) {
  char *text = strdup("a");
  if (!text) return;
  if (consume(text, mode) < 0) puts(text); // expected-warning{{after it was freed}}
  else free(text);
}
static int adopt(struct node *n, char *name) { if (n->name) return -1; n->name = name; return 0; }
void callee_does_not_take(struct node *n) { adopt(n, strdup("a")); } // expected-warning{{leaked}}
static void destroy(struct node *n) { if (!n) return; free(n); } // expected-warning{{leaked}}
void destroys_only_the_outside(void) {
  struct node *n = calloc(1, sizeof *n);
  if (!n) return;
  n->name = strdup("a");
  destroy(n);
}
struct node *leaks_the_first_of_two(void) {
  struct node *n = malloc(sizeof *n);
  if (!n) return NULL;
  if (!(n->name = malloc(4))) return NULL; // expected-warning{{leaked}}
  return n;
}
void leaks_in_a_later_round(int n) {
  char *line = NULL;
  for (int i = 0; i < n; i++) line = strdup("a"); // expected-warning{{leaked}}
  free(line);
}
void leaks_past_a_walk(struct node *list) {
  char *scratch = malloc(4);
  for (; list; list = list->next) if (list->key) return; // expected-warning{{leaked}}
  free(scratch);
}
void unlinks_and_reads(struct node **head) {
  struct node *first = *head;
  *head = first->next;
  free(first);
  use(first->key); // expected-warning{{after it was freed}}
}

static int index_of(int key) { if (key < 0) return -1; return key & 3; }
int cells[4];
int indexes_by_a_known_failure(void) { return cells[index_of(-1)]; } // expected-warning{{index -1}}
int indexes_after_seeing_it_fail(int key) { int at = index_of(key); if (at < 0) puts("none"); return cells[at]; } // expected-warning{{index -1}}
static void clear(char *to, int n) { for (int i = 0; i < n; i++) to[i] = 0; } // expected-warning{{index 8}}
void clears_too_much(void) { char name[8]; clear(name, 9); }
static int at(const int *v, int size, int i) { return i > size ? 0 : v[i]; } // expected-warning{{index 4}}
int limit_is_passed_in(unsigned char i) { return at(cells, 4, i); }
int inverted_test(int i) { const int size = 4; return i >= size ? cells[i] : 0; } // expected-warning{{past the end}}
