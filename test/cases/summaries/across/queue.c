// expected-no-diagnostics
#include "queue.h"

struct queue *queue_new(size_t room) {
  struct queue *queue = storage_get(sizeof *queue);
  if (!queue) return NULL;
  queue->count = 0;
  queue->items = storage_get(room * sizeof(int));
  if (queue->items) return queue;
  storage_put(queue);
  return NULL;
}

int queue_is_empty(struct queue *queue) { return queue->count == 0; }

void queue_free(struct queue *queue) {
  storage_put(queue->items);
  storage_put(queue);
}
