// bugpath: -e optin.taint -d security.insecureAPI -e debug.ExprInspection -d deadcode --analyzer-config max-inline-depth=0
// Taint, errno, sizes and lengths.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void clang_analyzer_eval(int);

int read_number(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }
int read_small_number(void) { int n = read_number(); return n >= 0 && n < 8 ? n : 0; }
int read_line(char *line, int size) { return fgets(line, size, stdin) != NULL; }
int table[8];

int input_is_an_index(void) { return table[read_number()]; } // expected-warning{{input}}
int bounded_input_is_an_index(void) { return table[read_small_number()]; }

void input_is_a_command(void) {
  char line[32];
  if (read_line(line, sizeof line)) system(line); // expected-warning{{system}}
}

int refuse_negative(int n) {
  if (n >= 0) return 0;
  errno = EINVAL;
  return -1;
}

void errno_tells_why(int n) {
  errno = 0;
  if (refuse_negative(n) < 0) clang_analyzer_eval(errno == EINVAL); // expected-warning{{TRUE}}
  else clang_analyzer_eval(errno == 0); // expected-warning{{TRUE}}
}

int *new_row(size_t count) { return malloc(count * sizeof(int)); }

void the_size_is_known(int past) {
  int *row = new_row(4);
  if (!row) return;
  row[3] = 1;
  if (past) row[4] = 1; // expected-warning{{row}}
  free(row);
}

void greet(char *to) { strcpy(to, "hello"); }

void the_length_is_known(void) {
  char text[16];
  greet(text);
  clang_analyzer_eval(strlen(text) == 5); // expected-warning{{TRUE}}
}
