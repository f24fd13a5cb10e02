#include <alloca.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { int value; struct node *next; };
void use(void *);
static void drop(void *p) { free(p); }
static void ignore(void *p) { (void)p; }

void twice(char *p) {
  free(p);
  free(p);
}

void twice_through_helper(void) {
  char *p = malloc(1);
  free(p);
  drop(p);
}

void null_twice(char *p) {
  if (p) return;
  free(p);
  free(p);
}

void reset_between(struct node *n) {
  free(n->next);
  n->next = NULL;
  free(n->next);
}

int read_after(struct node *n) {
  free(n);
  return n->value;
}

void passed_after(char *p) {
  free(p);
  use(p);
}

void printed_after(char *p) {
  free(p);
  printf("%p", (void *)p);
  ignore(p);
  printf("%s", p);
}

char *returned_after(char *p) {
  free(p);
  return p;
}

static char *spent(char *p) {
  free(p);
  return p;
}

void returned_and_freed(char *p) {
  free(spent(p));
}

void whole_list(struct node *n) {
  while (n) {
    struct node *next = n->next;
    free(n);
    n = next;
  }
}

void whole_array(char **items, int count) {
  for (int i = 0; i < count; i++)
    free(items[i]);
  free(items);
}

void not_on_the_heap(int which) {
  static char kept[4];
  char local[4];
  char *p = which == 0 ? local : which == 1 ? kept : which == 2 ? "text" : alloca(4);
  switch (which) {
  case 0: free(p); break;
  case 1: free(p); break;
  case 2: free(p); break;
  default: free(p);
  }
}

void small_buffer(size_t n) {
  char local[16];
  char *p = n > sizeof local ? malloc(n) : local;
  if (p != local) free(p);
}

void inner(void) {
  int *p = malloc(4 * sizeof *p);
  if (!p) return;
  free(p + 1);
}

void there_and_back(size_t n) {
  char *p = malloc(n + 8);
  if (!p) return;
  p += n;
  free(p - n);
}

void foreign_header(char *payload) {
  free(payload - 8);
}

void foreign_member(struct node **link) {
  free((char *)link - offsetof(struct node, next));
  *link = NULL;
}

void either(char *shared, int own) {
  char *p = own ? malloc(4) : shared;
  if (p != shared) free(p);
}

void callback(void (*done)(void)) {
  free((void *)done);
}

void out_of_scope(void) {
  int *p;
  {
    int local[2] = {1, 2};
    p = local;
  }
  printf("%d", p[0] + p[1]);
  free(p);
}
