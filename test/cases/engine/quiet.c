// bugpath: -d deadcode
// expected-no-diagnostics
// Correct code on which analyzers are known to raise false alarms.
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/queue.h>
#include <unistd.h>
void use(int);
int more(void);

int parity(unsigned n) { int v; if (n & 1) v = 1; return n % 2 ? v : 0; }
int signed_parity(int n) { int v; if (n & 1) v = 1; return n % 2 ? v : 0; }
int doubled_is_even(int n) { int v; if (((n * 2) & 1) == 0) v = 1; return v; }
int bitwise_tests(int *p, int *q) { if (!p | !q) return 0; return *p + *q; }
int bitwise_guard(int *p, int n) { if (!p) use(0); return (p != NULL) & (n > 0) ? *p : 0; }
int as_a_bool(int *p) { bool there = p; if (!p) use(0); return there ? *p : 0; }
int counted_nulls(int *p, int *q) { if (!p) use(0); return !p + !q == 0 ? *p : 0; }
int narrowed(long n) { int v; if (n > 0 && n < 100) v = 1; return n == (short)n && (short)n == 7 ? v : 0; }
int magnitude(int n) { int v; if (n > INT_MIN && abs(n) >= 0) v = 1; return n > INT_MIN ? v : 0; }
int same_class_twice(int c) { int v; if (isdigit(c)) v = c; return isdigit(c) ? v : 0; }
int same_text_twice(const char *s) { int v; if (!strcmp(s, "a")) v = 1; use(0); return !strcmp(s, "a") ? v : 0; }
int length_and_first(const char *s) { int v; if (s[0]) v = 1; return strlen(s) > 0 ? v : 0; }
int first_and_length(const char *s) { int v; if (strlen(s) > 0) v = 1; return *s ? v : 0; }
int shifted(unsigned bit) { return bit < 32 ? 100 / (1u << bit) : 0; }
int at_least_one(int n) { return 100 / (n > 1 ? n : 1); }

struct holder { char *text; int size; };
void takes_by_value(struct holder);
void takes_const(const struct holder *);
void by_value(void) { takes_by_value((struct holder){malloc(4), 4}); }
void inside_a_const(void) { struct holder h = {malloc(4), 4}; takes_const(&h); }
struct holder returned_inside(void) { struct holder h = {malloc(4), 4}; return h; }

void *aligned(size_t size) {
  char *raw = malloc(size + 64 + sizeof(void *));
  if (!raw) return NULL;
  void **start = (void **)(((uintptr_t)raw + sizeof(void *) + 63) & ~(uintptr_t)63);
  start[-1] = raw;
  return start;
}
void aligned_round_trip(void) { void **p = aligned(8); if (p) free(p[-1]); }

static char fallback[] = "none";
void frees_unless_static(void) {
  char *name = more() ? strdup("a") : fallback;
  if (name != fallback) free(name);
}
void frees_once_if_same(char *a, char *b) { free(a); if (b != a) free(b); }
char *intern(char *);
void frees_if_known(void) { char *s = strdup("a"); if (intern(s) != s) free(s); }

void removes_from_an_array(char **items, int i, int n) {
  free(items[i]);
  memmove(items + i, items + i + 1, (n - i - 1) * sizeof *items);
  use(items[i][0]);
}
void fills_the_hole(char **items, int i, int n) { free(items[i]); items[i] = items[n - 1]; free(items[i]); }
void frees_neighbours(char **items, int i) { free(items[i++]); free(items[i]); }
struct stack { char **items; int count; };
void pops_all(struct stack *s) { while (s->count) free(s->items[--s->count]); }
void refill(struct holder *);
void frees_and_refills(struct holder *h) { free(h->text); refill(h); use(h->text[0]); }
char *global_text;
void reload(void);
void frees_and_reloads(void) { free(global_text); reload(); use(global_text[0]); }

static void close_file(FILE **f) { if (*f) fclose(*f); }
static void free_text(char **p) { free(*p); }
#define STEAL(p) ({ __typeof__(p) taken = (p); (p) = NULL; taken; })
char *steals(const char *name) {
  __attribute__((cleanup(close_file))) FILE *f = fopen(name, "r");
  __attribute__((cleanup(free_text))) char *line = malloc(80);
  if (!f || !line || !fgets(line, 80, f)) return NULL;
  return STEAL(line);
}

FILE *opens_or_borrows(const char *name) {
  FILE *f = name ? fopen(name, "r") : stdin;
  if (!f) return NULL;
  use(fgetc(f));
  if (f != stdin) fclose(f);
  return NULL;
}

int options(int argc, char **argv) {
  const char *out = NULL;
  for (int c; (c = getopt(argc, argv, "vo:")) != -1;) {
    if (c == 'v') use(optarg ? atoi(optarg) : 1);
    if (c == 'o') out = optarg + strlen(optarg);
  }
  return out ? *out : 0;
}

struct padded { char kind; int size; unsigned a : 1, b : 1; };
void writes_padding(int fd) { struct padded p; p.kind = 1; p.size = 2; p.a = p.b = 0; if (write(fd, &p, sizeof p) < 0) use(0); }
int columns(void) { struct winsize w; return ioctl(1, TIOCGWINSZ, &w) == 0 ? w.ws_col : 80; }

static int *once_table;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static void make_table(void) { once_table = calloc(4, sizeof(int)); if (!once_table) abort(); }
int after_once(void) { if (!once_table) pthread_once(&once, make_table); return once_table[0]; }

struct waiter { pthread_mutex_t lock; pthread_cond_t changed; char *item; };
char waits(struct waiter *w) {
  pthread_mutex_lock(&w->lock);
  while (!w->item) pthread_cond_wait(&w->changed, &w->lock);
  char first = w->item[0];
  pthread_mutex_unlock(&w->lock);
  return first;
}

void replaces_itself(char **argv) { char *path = strdup(argv[0]); if (path) execv(path, argv); _exit(127); }

struct entry { SLIST_ENTRY(entry) single; STAILQ_ENTRY(entry) tail; TAILQ_ENTRY(entry) both; };
SLIST_HEAD(singles, entry);
STAILQ_HEAD(tails, entry);
TAILQ_HEAD(boths, entry);
void drains_single(struct singles *l) { while (!SLIST_EMPTY(l)) { struct entry *e = SLIST_FIRST(l); SLIST_REMOVE_HEAD(l, single); free(e); } }
void appends(struct tails *l) { struct entry *e = malloc(sizeof *e); if (e) STAILQ_INSERT_TAIL(l, e, tail); }
void builds_and_drains(int n) {
  struct boths l = TAILQ_HEAD_INITIALIZER(l);
  for (struct entry *e; n-- && (e = malloc(sizeof *e));) TAILQ_INSERT_TAIL(&l, e, both);
  for (struct entry *e; (e = TAILQ_FIRST(&l));) { TAILQ_REMOVE(&l, e, both); free(e); }
}

struct link { struct link *prev, *next; };
struct job { int id; struct link link; };
#define JOB_OF(l) ((struct job *)((char *)(l) - offsetof(struct job, link)))
static void link_in(struct link *head, struct link *l) { l->next = head->next; l->prev = head; head->next->prev = l; head->next = l; }
static void link_out(struct link *l) { l->prev->next = l->next; l->next->prev = l->prev; }
void queues_by_a_member(struct link *head) { struct job *j = malloc(sizeof *j); if (j) link_in(head, &j->link); }
int walks_from_a_local_head(void) {
  struct link head = {&head, &head};
  int total = 0;
  for (int i = 0; more(); i++) { struct job *j = calloc(1, sizeof *j); if (j) link_in(&head, &j->link); }
  for (struct job *j = JOB_OF(head.next); &j->link != &head; j = JOB_OF(j->link.next)) total += j->id;
  while (head.next != &head) { struct link *l = head.next; link_out(l); free(JOB_OF(l)); }
  return total;
}
void drains_by_a_member(struct link *head) {
  while (head->next != head) { struct job *j = JOB_OF(head->next); link_out(&j->link); free(j); }
}

int first_round_sets(const int *v, int n) {
  int best;
  if (n < 1) return 0;
  for (int i = 0; i < n; i++) if (i == 0 || v[i] > best) best = v[i];
  return best;
}
int previous_is_used_later(const int *v, int n) {
  int previous, rises = 0;
  bool first = true;
  for (int i = 0; i < n; i++) { if (!first && v[i] > previous) rises++; previous = v[i]; first = false; }
  return rises;
}
int pointer_and_count_agree(int n) {
  int *cells = NULL, count = 0, total = 0;
  for (int i = 0; i < n; i++) {
    int *grown = realloc(cells, (count + 1) * sizeof *cells);
    if (!grown) break;
    cells = grown;
    cells[count++] = i;
  }
  for (int i = 0; i < count; i++) total += cells[i];
  free(cells);
  return total;
}
int found_flag(const int *v, int n) {
  int at; bool found = false;
  for (int i = 0; i < n && !found; i++) if (v[i]) { found = true; at = i; }
  return found ? at : -1;
}
int state_machine(const char *s) {
  int state = 0; const char *start = NULL;
  for (; *s; s++) {
    if (state == 0 && *s == '"') { state = 1; start = s; }
    else if (state == 1 && *s == '"') return *start;
  }
  return 0;
}
void digits(unsigned n) {
  char text[11], *p = text + sizeof text;
  *--p = 0;
  do *--p = '0' + n % 10; while (n /= 10);
  puts(p);
}
void ring(int n) { int cells[4] = {0}; for (int i = 0, at = 0; i < n; i++) { cells[at] = i; if (++at == 4) at = 0; } use(cells[0]); }
void flushes(int n) { char buffer[8]; int used = 0; while (n--) { if (used >= 8) used = 0; buffer[used++] = 0; } use(used); }
void reads_a_line(FILE *f) {
  char line[16]; size_t n = 0;
  for (int c; n < sizeof line - 1 && (c = fgetc(f)) != EOF;) line[n++] = c;
  line[n] = 0;
  puts(line);
}
void reads_all(int fd) {
  char buffer[64]; size_t used = 0;
  for (ssize_t n; used < sizeof buffer - 1 && (n = read(fd, buffer + used, sizeof buffer - 1 - used)) > 0;) used += n;
  buffer[used] = 0;
}
void trims(char *s) { size_t n = strlen(s); char copy[32]; if (n == 0 || n > 32) return; memcpy(copy, s, n); copy[n - 1] = 0; puts(copy); }
enum kind { A, B, KINDS };
int by_kind(enum kind k) { static const int sizes[KINDS] = {1, 2}; assert(k < KINDS); return sizes[k]; }
int one_past_as_an_address(int n) { static int cells[8]; if (n < 0 || n > 8) return 0; return (int)(&cells[n] - cells); }
