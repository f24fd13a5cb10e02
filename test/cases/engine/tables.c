// bugpath: -d deadcode
// Loops with known counts whose rounds can fail, and memory that they fill.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void use(int);
int more(void);

void rows_are_leaked(void) {
  int **rows = malloc(5 * sizeof *rows);
  if (!rows) return;
  for (int i = 0; i < 5; i++) {
    rows[i] = malloc(5 * sizeof **rows);
    if (rows[i]) rows[i][0] = i;
  }
  free(rows); // expected-warning 1+ {{leaked}}
}

void one_row_is_leaked(void) {
  char *rows[6];
  for (int i = 0; i < 6; i++)
    if (!(rows[i] = malloc(8))) exit(1);
  for (int i = 0; i < 5; i++) free(rows[i]);
} // expected-warning{{leaked}}

void all_rows_are_freed(void) {
  char *rows[10];
  for (int i = 0; i < 10; i++) {
    rows[i] = malloc(8);
    if (rows[i]) strcpy(rows[i], "text");
  }
  for (int i = 0; i < 10; i++) free(rows[i]);
}

void row_is_used_after_all_are_freed(void) {
  char *rows[10];
  for (int i = 0; i < 10; i++) {
    rows[i] = malloc(8);
    if (rows[i]) rows[i][0] = 0;
  }
  for (int i = 0; i < 10; i++) free(rows[i]);
  if (rows[7]) use(rows[7][0]); // expected-warning{{after it was freed}}
}

void row_is_overrun_later(void) {
  int *rows[8];
  for (int i = 0; i < 8; i++)
    if (!(rows[i] = calloc(4, sizeof(int)))) abort();
  rows[7][4] = 1; // expected-warning{{past the end}}
  for (int i = 0; i < 8; i++) free(rows[i]);
}

void leaves_by_a_break(void) {
  int cells[5], i = 0;
  while (1) {
    cells[i] = i; // expected-warning{{index 5}}
    if (++i > 5) break;
  }
}

void leaves_a_long_loop_by_a_break(void) {
  int cells[500], i = 0;
  while (1) {
    cells[i] = i; // expected-warning{{index 500}}
    if (++i > 500) break;
  }
}

void overruns_despite_a_way_out(void) {
  int cells[10];
  for (int i = 0; i <= 10; i++) {
    if (more() < 0) return;
    cells[i] = 0; // expected-warning{{index 10}}
  }
}

int searches_one_too_far(const int key) {
  static const int keys[] = {3, 1, 4, 1, 5, 9, 2, 6};
  for (unsigned i = 0; i <= sizeof keys / sizeof *keys; i++)
    if (keys[i] == key) return i; // expected-warning{{index 8}}
  return -1;
}

void copies_up_to_a_terminator(const char *from) {
  char name[8];
  for (int i = 0; i < 100 && from[i]; i++) name[i] = from[i];
}

void copies_up_to_a_break(const char *from) {
  char name[8];
  for (int i = 0; i < 100; i++) {
    if (!from[i]) break;
    name[i] = from[i];
  }
}

int zero_in_a_table(void) {
  int divisors[] = {4, 3, 2, 1, 5, 6, 0, 7}, total = 0;
  for (int i = 0; i < 8; i++) {
    if (more()) use(i);
    total += 100 / divisors[i]; // expected-warning{{Division by}}
  }
  return total;
}

int one_element_is_skipped(void) {
  int cells[10];
  for (int i = 0; i < 10; i++) {
    if (more()) use(i);
    if (i != 6) cells[i] = i;
  }
  return cells[6]; // expected-warning{{uninitialized}}
}

int *shared;
static void set_up(void) { shared = malloc(4 * sizeof *shared); }
static void tear_down(void) { free(shared); }
void through_a_global(void) {
  set_up();
  if (!shared) return;
  for (int i = 0; i < 4; i++) printf("%d\n", shared[i] = i);
  tear_down();
  shared[0] = 1; // expected-warning{{after it was freed}}
}

void large_grid(void) {
  static double grid[200][300];
  for (int r = 0; r < 200; r++)
    for (int c = 0; c <= 300; c++) grid[r][c] = 0; // expected-warning{{index 300}}
}

void steps_by_three(void) {
  char bytes[1000];
  for (int i = 0; i < 1000; i += 3) bytes[i + 1] = 0; // expected-warning{{index 1000}}
}

void steps_by_two_within(void) {
  char bytes[1000];
  for (int i = 0; i < 1000; i += 2) bytes[i + 1] = 0;
}

void two_counters(void) {
  char to[600];
  for (int i = 0, j = 0; i < 400; i++, j += 2) to[j] = 0; // expected-warning{{past the end}}
}

void counts_only_some(void) {
  int found[8], n = 0;
  for (int i = 0; i < 10; i++)
    if (more()) found[n++] = i;
}
