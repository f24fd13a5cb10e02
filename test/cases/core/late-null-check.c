// bugpath: -d deadcode -d unix.MissingNullCheck
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct codec { int rate; void (*flush)(void *); };
struct track { struct codec *codec; char *title; void *state; int count, *marks, has_codec; void (*done)(int); pthread_mutex_t lock; };
extern struct track *current;
void reopen(struct track *);
void pump(int);
void trace(const char *, ...);
int is_ready(const struct track *);

int member(struct track *t) {
  int rate = t->codec->rate; // expected-warning{{`t->codec` is dereferenced in `t->codec->rate`, and tested for null only afterwards}}
  if (!t->codec) return 0;
  return rate;
}
int global(void) {
  trace("%d marks", current->count); // expected-warning{{`current` is dereferenced}}
  return current ? current->has_codec : 0;
}
int element(struct track **all, int i) {
  all[i]->count = 0; // expected-warning{{`all[i]` is dereferenced}}
  return all[i] != NULL && all[i]->has_codec;
}
int output(struct track **made) {
  *made = malloc(sizeof **made);
  memset(*made, 0, sizeof **made); // expected-warning{{`*made` is passed to `memset`, and tested}}
  if (*made == NULL) return -1;
  return 0;
}
size_t measured(const char *name) {
  size_t length = strlen(name); // expected-warning{{`name` is passed to `strlen`, and tested}}
  if (!name) return 0;
  return length;
}
int called(int (*pick)(void)) {
  int first = pick(); // expected-warning{{`pick` is called, and tested}}
  return pick ? first + pick() : first;
}
static int twice(int n) { return 2 * n; }
int past_harmless_calls(struct track *t) {
  int rate = twice(t->codec->rate); // expected-warning{{only afterwards}}
  fprintf(stderr, "%s\n", t->title);
  if (t->codec) return rate;
  return 0;
}
void if_another_is_there(struct track *t) {
  if (t->state) t->codec->rate = 0; // expected-warning{{only afterwards}}
  if (t->codec) t->codec->flush(t);
}
int if_an_option_is_on(struct track *t, int verbose) {
  if (verbose) printf("%d\n", t->count); // expected-warning{{only afterwards}}
  if (!t) return -1;
  return t->count;
}

int other_element(struct track **all, int i) { all[i++]->count = 0; return all[i] ? 1 : 0; }
int stored(struct track *t, struct track *u) { t->codec->rate = 1; u->codec = NULL; return t->codec ? 1 : 0; }
int stored_through(struct track *t, struct codec **at) { t->codec->rate = 1; *at = NULL; return t->codec ? 1 : 0; }
int reopened(struct track *t) { t->codec->rate = 1; reopen(t); return t->codec ? 1 : 0; }
int pumped(struct track *t) { t->codec->rate = 1; pump(1); return t->codec ? 1 : 0; }
static void detach(void) { current->codec = NULL; }
int detached(struct track *t) { t->codec->rate = 1; detach(); return t->codec ? 1 : 0; }
int locked(struct track *t) { t->codec->rate = 1; pthread_mutex_unlock(&t->lock); return t->codec ? 1 : 0; }
int calls_back(struct track *t) { t->done(0); return t->done ? 1 : 0; }
void counted(struct track *t) { for (int i = 0; i < t->count; i++) t->marks[i] = 0; if (t->marks) free(t->marks); }
int not_empty(int *cells, int n) { if (n) cells[n - 1] = 0; if (!cells) return 0; return 1; }
int flagged(struct track *t) { if (t->has_codec) t->codec->rate = 0; if (!t->codec) return 0; return 1; }
int vetted(struct track *t) { if (is_ready(t)) t->count = 0; if (!t) return 0; return 1; }
int one_of_two(struct track *t, const char *title) { if (!title) title = t->title; return t ? *title : 0; }
int maybe_no_bytes(char *to, const char *from, size_t n) { memcpy(to, from, n); return from ? 1 : 0; }
int set_on_one_way(struct track *t) {
  struct codec *codec = NULL;
  if (t->state) { codec = t->codec; codec->rate = 0; }
  return codec ? 1 : 0;
}
