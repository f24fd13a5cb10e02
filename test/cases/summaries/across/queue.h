#include <stddef.h>
struct queue { int *items; size_t count; };
struct queue *queue_new(size_t room);
int queue_is_empty(struct queue *queue);
void queue_free(struct queue *queue);
void *storage_get(size_t size);
void storage_put(void *block);
