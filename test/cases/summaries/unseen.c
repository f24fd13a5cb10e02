// bugpath: -d deadcode
// What the code relies on, and a path cannot see, is no ground for a report.
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
int roll(void);

static int class_of(size_t size) { if (size < 64) return 0; if (size < 4096) return 1; return 2; }
int classes[3];
char store[8192];
static void keep(const char *bytes, size_t size) { classes[class_of(size)]++; memcpy(store, bytes, size); }
static void keep_too(const char *bytes, size_t size) {
  classes[class_of(size)]++;
  memcpy(store, bytes, size); // expected-warning{{holds only 24 bytes}}
}
int render(char *into);
void sizes_of_other_callers(void) {
  char digits[24];
  keep(digits, render(digits));
}
void own_size(void) {
  char digits[24];
  int size = render(digits);
  if (size >= 64) keep_too(digits, size);
}

struct node { struct node *parent, *child; };
static struct node *attach(struct node *parent, int *count) {
  struct node *made = calloc(1, sizeof *made);
  if (!made) return NULL;
  if (parent->parent) parent->parent->child = made;
  ++*count;
  return made;
}
int result_may_be_linked(struct node *parent) {
  int count = 0;
  return attach(parent, &count) != NULL;
}

struct text { char *bytes; int room; };
void doubled_room(struct text *t) {
  if (t->room < 1) {
    t->room *= 2;
    if (t->room == 0) return;
    t->bytes = realloc(t->bytes, t->room);
    if (!t->bytes) abort();
  }
  t->bytes[0] = 0;
}

struct page { int width; };
struct page *current_page(void);
void tested_for_another_reason(void) {
  struct page *page = NULL;
  while (roll()) {
    if (roll()) { page = current_page(); page->width = 1; }
    else if (roll()) { page = current_page(); page->width = 2; }
    else if (roll()) { page = current_page(); page->width = 3; }
    else if (roll()) { page = current_page(); page->width = 4; }
    else if (page) page->width = 0;
  }
}

struct ring { struct ring *first, *last; };
static int append(struct ring *to, struct ring *item) {
  if (!to->first) to->first = to->last = item;
  else if (to->last) to->last = to->last->first = item;
  return 1;
}
void callee_knows_its_list(struct ring *to) {
  struct ring *item = calloc(1, sizeof *item);
  if (item) append(to, item);
}
