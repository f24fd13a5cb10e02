// bugpath: queue.c storage.c -d deadcode --analyzer-config max-inline-depth=0
// Summaries hold through two other files.
#include "queue.h"

void used_rightly(void) {
  struct queue *queue = queue_new(4);
  if (!queue) return;
  queue->items[3] = 1;
  queue_free(queue);
}

int lost(void) {
  struct queue *queue = queue_new(4);
  if (!queue) return 0;
  return queue_is_empty(queue); // expected-warning 1+ {{leaked}}
}

void freed_twice(void) {
  struct queue *queue = queue_new(4);
  if (!queue) return;
  queue_free(queue);
  storage_put(queue); // expected-warning{{freed}}
}
