#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct point { int x, y; };
void *checked(void *);
static void *or_die(void *p) { if (!p) abort(); return p; }

struct point *dereferenced(void) {
  struct point *p = malloc(sizeof *p);
  p->x = 0;
  p->y = 0;
  return p;
}

char *passed(void) {
  char *p = realloc(NULL, 4);
  return strcpy(p, "abc");
}

void stream(void) {
  FILE *f = fopen("log", "w");
  fclose(f);
}

int *by_a_helper(void) {
  int *p = or_die(malloc(sizeof *p));
  *p = 0;
  return p;
}

int *by_an_unknown_helper(void) {
  int *p = malloc(sizeof *p);
  checked(p);
  *p = 0;
  return p;
}

void never_used(void) {
  free(malloc(1));
}
