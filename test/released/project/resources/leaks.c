#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

struct pair { char *left, *right; };
void keep(void *);
void look(const char *);
char *global;

void at_end(void) {
  char *p = malloc(8);
  if (p) p[0] = 0;
}

int on_error(const char *name) {
  char *copy = strdup(name);
  if (!copy)
    return -1;
  if (copy[0] == '.')
    return 0;
  free(copy);
  return 1;
}

void overwritten(void) {
  char *p = calloc(2, 4);
  keep(0);
  if (!p) return;
  p = malloc(4);
  free(p);
}

void discarded(const wchar_t *text) {
  wcsdup(text);
}

void with_its_owner(void) {
  struct pair *pair = malloc(sizeof *pair);
  if (!pair) return;
  pair->left = malloc(1);
  free(pair);
}

struct pair *second_fails(void) {
  char *left = malloc(1), *right = malloc(1);
  struct pair *pair = malloc(sizeof *pair);
  if (!pair) {
    free(left);
    return NULL;
  }
  *pair = (struct pair){left, right};
  return pair;
}

void library_takes_nothing(const char *text) {
  char *p = malloc(strlen(text) + 1);
  if (!p) return;
  strcpy(p, text);
  puts(p);
}

void handed_on(struct pair *out) {
  keep(malloc(1));
  global = malloc(1);
  out->left = malloc(1);
}

char *inner_pointer_is_enough(void) {
  char *p = malloc(16);
  return p ? p + 8 : NULL;
}

void kept_by_the_library(FILE *f) {
  char *setting = strdup("A=1"), *buffer = malloc(BUFSIZ);
  if (setting) putenv(setting);
  setvbuf(f, buffer, _IOFBF, BUFSIZ);
}

void exits(int bad) {
  char *p = malloc(1);
  if (bad) {
    p = NULL;
    exit(1);
  }
  free(p);
}

int formatted(int n, int forget) {
  char *text;
  if (asprintf(&text, "%d", n) < 0)
    return -1;
  if (forget)
    return 1;
  free(text);
  return 0;
}

int aligned(int forget) {
  void *p;
  if (posix_memalign(&p, 64, 128) != 0)
    return -1;
  if (forget)
    return 1;
  free(p);
  return 0;
}

int lines(FILE *f) {
  char *line = NULL;
  size_t room = 0;
  int count = 0;
  while (getline(&line, &room, f) != -1)
    count++;
  free(line);
  return count;
}

int first_line(FILE *f) {
  char *line = NULL;
  size_t room = 0;
  return getline(&line, &room, f) > 1;
}

int resolves(const char *name, char *buffer) {
  if (!realpath(name, buffer)) return 0;
  return realpath(name, NULL) != NULL;
}

void only_looked_at(void) {
  char *p = strdup("text");
  look(p);
}
