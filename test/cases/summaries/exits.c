// bugpath: -d deadcode --analyzer-config max-inline-depth=0
// Which exits are reported for one resource, and hooks that have a default.
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
int roll(void);

int each_exit(void) {
  char *block = malloc(8);
  if (!block) return -1;
  if (roll()) return 1; // expected-warning{{leaked}}
  if (roll()) return 2; // expected-warning{{leaked}}
  free(block);
  return 0;
}

int main(void) {
  FILE *in = fopen("in", "r");
  if (!in) return 1;
  if (roll()) return 2; // expected-warning{{leaked}}
  if (roll()) return 3;
  fclose(in);
  return 0;
}

struct pool { void *(*resize)(void *, size_t); };
static void *plain_resize(void *block, size_t size) {
  if (size > 0) return realloc(block, size);
  free(block);
  return NULL;
}
void pool_open(struct pool *pool, void *(*resize)(void *, size_t)) { pool->resize = resize ? resize : plain_resize; }
int through_default(struct pool *pool, int *block) {
  pool->resize(block, 0);
  return *block; // expected-warning{{after it was freed}}
}

int spell(char **into, int words) {
  int length = roll();
  char *made = malloc(8);
  if (!made) return -1;
  for (int i = 0; i < words; i++) {
    if (roll()) length += 2;
    if (roll()) length += 3;
    if (roll()) length += 5;
  }
  *into = made;
  return length;
}
int count_comes_with_a_block(int words) {
  char *text;
  int length = spell(&text, words);
  if (length < 0) return -1;
  return length; // expected-warning{{leaked}}
}

FILE *stream_that_failed(const char *name) {
  int fd = open(name, O_RDONLY);
  if (fd < 0) return NULL;
  FILE *in = fdopen(fd, "r");
  if (!in) return NULL; // expected-warning{{The descriptor}}
  return in;
}
FILE *stream_not_tested(const char *name) {
  int fd = open(name, O_RDONLY);
  return fd < 0 ? NULL : fdopen(fd, "r");
}

struct visitor { int (*visit)(int *); };
static int first_of(int *cells) { return cells[0]; }
static int second_of(int *cells) { return cells[1]; }
const struct visitor visitors[] = { { first_of }, { second_of } };
int either_visitor(const struct visitor *with, int *cells) {
  free(cells);
  return with->visit(cells); // expected-warning{{passed to a function after}}
}
