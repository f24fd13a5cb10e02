#include "store.h"
#include <stdlib.h>

int store_leaked(void) {
  struct store *store = store_new("a");
  if (!store) return -1;
  return store->count;
}

void name_leaked(void) {
  struct store *store = store_new("b");
  free(store);
}

int store_used_late(struct store *store) {
  store_free(store);
  return store->count;
}

void store_freed_twice(struct store *store) {
  store_free(store);
  store_free(store);
}

void name_freed_twice(struct store *store) {
  store_clear(store);
  store_clear(store);
}

void name_freed_here_too(struct store *store) {
  store_clear(store);
  free(store->name);
}

void entered_twice(struct store *store) {
  store_enter(store);
  store_enter(store);
}

int count_of_null(void) { return store_count(NULL); }
int no_parts(int total) { return store_share(total, 0); }
int none_of(int total) { return total / store_none; }
char null_result(void) { return *store_nothing(); }
int null_in_header(void) { return first_of(NULL); }

int left_unset(void) {
  int value;
  store_read(0, &value);
  return value;
}

void overfilled(void) {
  char text[4];
  store_fill(text, 8);
}

void log_leaked(void) {
  FILE *log = log_open();
  if (log) log_line(log);
}

void log_closed_twice(FILE *log) {
  log_close(log);
  log_close(log);
}

void log_used_late(FILE *log) {
  log_close(log);
  log_line(log);
}

int port_leaked(void) {
  int port = port_open();
  return port >= 0;
}

void port_closed_twice(int port) {
  port_close(port);
  port_close(port);
}

int new_text_leaked(void) {
  char *text = text_new();
  return text != NULL;
}

int measured_late(char *text) {
  free(text);
  return text_length(text);
}
