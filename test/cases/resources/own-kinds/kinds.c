#include <stdio.h>
#include <unistd.h>

int timer_start(int ms), timer_read(int timer);
void timer_stop(int timer);
struct cursor;
int cursor_open(const char *query, struct cursor **out), cursor_next(struct cursor *);
void cursor_close(struct cursor *);
struct gate { int word; };
void gate_enter(struct gate *), gate_leave(struct gate *), pin(void *), unpin(void *);
int gate_try(struct gate *);
int shut(FILE *file) { return file == NULL; }

int timer_leaks(void) {
  int timer = timer_start(5);
  if (timer < 0) return -1;
  if (timer_read(timer) > 3) return 1; // expected-warning{{The timer that `timer_start` acquired on line 15 is leaked}}
  timer_stop(timer);
  return 0;
}

void timer_twice(int timer) {
  timer_stop(timer);
  timer_stop(timer); // expected-warning{{The timer `timer` is released twice}}
}

int timer_too_late(int timer) {
  timer_stop(timer);
  return timer_read(timer); // expected-warning{{is passed to `timer_read` after `timer_stop` released it}}
}

void timer_closed(void) {
  int timer = timer_start(5);
  if (timer >= 0) close(timer); // expected-warning{{so it must be released with `timer_stop`}}
}

int cursor_leaks(void) {
  struct cursor *rows;
  if (cursor_open("all", &rows) < 0) return -1;
  if (!cursor_next(rows)) return 0; // expected-warning{{The database cursor that `cursor_open` acquired on line 39 is leaked}}
  cursor_close(rows);
  return 1;
}

void cursor_twice(void) {
  struct cursor *rows;
  if (cursor_open("all", &rows) != 0) return;
  cursor_close(rows);
  cursor_close(rows); // expected-warning{{is released twice}}
}

int cursor_too_late(struct cursor *rows) {
  cursor_close(rows);
  return cursor_next(rows); // expected-warning{{is passed to `cursor_next` after `cursor_close` released it}}
}

void cursor_shut(void) {
  struct cursor *rows;
  if (cursor_open("all", &rows) == 0) shut((FILE *)rows); // expected-warning{{so it must be released with `cursor_close`}}
}

int gate_kept(struct gate *gate, int early) {
  if (gate_try(gate) != 0) return -1;
  if (early) return -2; // expected-warning{{`gate_kept` returns with `gate` still held}}
  gate_leave(gate);
  gate_leave(gate); // expected-warning{{`gate` is released again}}
  return 0;
}

int pin_kept(void *page, int early) {
  pin(page);
  pin(page);
  unpin(page);
  if (early) return -2; // expected-warning{{`pin_kept` returns with `page` still held}}
  unpin(page);
  return 0;
}

void shuts(void) {
  FILE *file = fopen("notes", "r");
  if (file) shut(file);
}
