#include <stdlib.h>

__attribute__((ownership_returns(malloc, 1))) void *grab(size_t);
__attribute__((ownership_takes(malloc, 1))) void drop(void *);
__attribute__((ownership_holds(malloc, 1))) void enlist(void *);
__attribute__((ownership_returns(pool))) void *pool_get(void);
__attribute__((ownership_takes(pool, 1))) void pool_put(void *);
struct widget;
void widget_delete(struct widget *);
__attribute__((malloc(widget_delete))) struct widget *widget_new(void);
void *g_malloc0(size_t), g_free(void *), *kmalloc(size_t, unsigned), kfree(const void *);

void right(void) {
  drop(malloc(1));
  free(grab(1));
  pool_put(pool_get());
  widget_delete(widget_new());
  free(g_malloc0(1));
  kfree(kmalloc(1, 0));
}

void leaks(void) {
  grab(1);
  widget_new();
  g_malloc0(1);
  kmalloc(1, 0);
}

void mismatched(void) {
  free(pool_get());
  pool_put(malloc(1));
  free(widget_new());
}

void held(void) {
  char *p = malloc(1);
  if (!p) return;
  enlist(p);
  *p = 0;
  free(p);
}

void deleted_twice(void) {
  struct widget *w = widget_new();
  widget_delete(w);
  widget_delete(w);
}
