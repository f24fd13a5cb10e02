#define _GNU_SOURCE
#include <stdlib.h>
#include <string.h>

struct buffer { char *data; size_t size; };

char *self_assigned(size_t n) {
  char *p = malloc(4);
  if (!p) return NULL;
  p = realloc(p, n + 1);
  if (!p) return NULL;
  return p;
}

int member(struct buffer *b) {
  b->data = realloc(b->data, 64);
  if (!b->data) return -1;
  return 0;
}

void member_or_die(struct buffer *b) {
  b->data = realloc(b->data, 64);
  if (!b->data) abort();
}

int member_with_copy(struct buffer *b) {
  char *old = b->data;
  b->data = realloc(b->data, 64);
  if (b->data) return 0;
  b->data = old;
  return -1;
}

void *wrapper(void *p, size_t n) {
  p = realloc(p, n);
  if (!p) return NULL;
  return p;
}

int through_temporary(struct buffer *b) {
  char *grown = realloc(b->data, 64);
  if (!grown) {
    free(b->data);
    return -1;
  }
  b->data = grown;
  return 0;
}

char *old_block_forgotten(void) {
  char *p = malloc(4);
  char *q = realloc(p, 8);
  if (!q)
    return NULL;
  return q;
}

char *old_block_used(char *p) {
  char *q = realloc(p, 8);
  if (q) p[0] = 0;
  return q;
}

char *old_block_freed(char *p) {
  char *q = reallocarray(p, 8, 8);
  free(p);
  return q;
}

void as_free(void) {
  char *p = malloc(4);
  realloc(p, 0);
}

void keeps_what_it_held(void) {
  char **list = malloc(sizeof *list);
  if (!list) return;
  list[0] = malloc(1);
  char **grown = realloc(list, 2 * sizeof *list);
  if (grown) list = grown;
  free(list[0]);
  free(list);
}

char *shrunk(char *p, size_t used) {
  if (used > 0) return p;
  char *less = realloc(p, used);
  return less ? less : p;
}

struct lazy { char *data; size_t size, wanted; };

static void prepare(struct lazy *l) {
  if (l->size != 0) return;
  l->data = malloc(l->wanted * 2);
  l->size = l->wanted;
}

void prepared_twice(struct lazy *l) {
  prepare(l);
  prepare(l);
}

void in_a_block(int wanted) {
  if (wanted) {
    char *p = malloc(4);
    if (!p) exit(1);
    p = realloc(p, 8);
    if (p) free(p);
  }
}
