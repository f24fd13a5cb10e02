// bugpath: frees.c reads.c -e debug.ExprInspection -d deadcode --analyzer-config max-inline-depth=0
// Of a name with two definitions, neither is believed.
#include <stdlib.h>
void clang_analyzer_eval(int);
int consume(char *text), only_in_one(void);

void it_may_not_free(void) {
  char *text = calloc(1, 1);
  consume(text);
  free(text);
}

void it_may_free(void) {
  clang_analyzer_eval(consume(calloc(1, 1)) == 1); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(only_in_one() == 3); // expected-warning{{TRUE}}
}
