#include "store.h"
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const int store_none = 0;

struct store *store_new(const char *name) {
  struct store *store = calloc(1, sizeof *store);
  if (!store) return NULL;
  store->name = strdup(name);
  return store;
}

void store_free(struct store *store) {
  free(store->name);
  free(store);
}

void store_clear(struct store *store) { free(store->name); }
void store_enter(struct store *store) { pthread_mutex_lock(&store->lock); }
int store_count(const struct store *store) { return store->count; }
int store_share(int total, int parts) { return total / parts; }

int store_read(int wanted, int *value) {
  if (!wanted) return -1;
  *value = 1;
  return 0;
}

void store_fill(char *text, int size) { memset(text, 'x', size); }
char *store_nothing(void) { return NULL; }
FILE *log_open(void) { return fopen("log", "a"); }
void log_close(FILE *log) { fclose(log); }
void log_line(FILE *log) { fputs("line\n", log); }
int port_open(void) { return open("port", O_RDWR); }
void port_close(int port) { close(port); }
char *text_new(void) { return calloc(8, 1); }
int text_length(const char *text) { return text[0] ? 1 : 0; }
