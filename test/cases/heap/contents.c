// bugpath: -e debug.ExprInspection -d security.ArrayBound
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void clang_analyzer_eval(int);

void zeroed(void) {
  int *p = calloc(2, sizeof *p);
  if (!p) return;
  clang_analyzer_eval(p[1] == 0); // expected-warning{{TRUE}}
  p[0] = 7;
  int *q = realloc(p, 4 * sizeof *p);
  if (!q) abort();
  clang_analyzer_eval(q[0] == 7); // expected-warning{{TRUE}}
  free(q);
}

void too_large(void) {
  clang_analyzer_eval(calloc(SIZE_MAX, 2) == NULL); // expected-warning{{TRUE}}
}

void lengths(const char *text) {
  char *whole = strdup(text), *start = strndup("abcdef", 3);
  if (!whole || !start) abort();
  clang_analyzer_eval(strlen(whole) == strlen(text)); // expected-warning{{TRUE}}
  clang_analyzer_eval(strlen(start) == 3); // expected-warning{{TRUE}}
  clang_analyzer_eval(start[2] == 'c'); // expected-warning{{TRUE}}
  free(whole);
  free(start);
}

void no_bytes(void) {
  char *p = malloc(0);
  if (p) *p = 1; // expected-warning{{allocated zero bytes}}
  free(p);
}
