// bugpath: callee.c -e debug.ExprInspection -d deadcode --analyzer-config max-inline-depth=0
// A callee that cannot be parsed may do anything, and so may those that call it.
#include <stdlib.h>
void clang_analyzer_eval(int);
int garbled(char *text, int *out), calls_garbled(char *text, int *out), legible(void);

void directly(void) {
  int out = 0;
  garbled(malloc(1), &out);
  clang_analyzer_eval(out == 0); // expected-warning{{UNKNOWN}}
}

void through_another(void) {
  int out = 0;
  calls_garbled(malloc(1), &out);
  clang_analyzer_eval(out == 0); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(legible() == 3); // expected-warning{{TRUE}}
}
