#include <stdio.h>
void clang_analyzer_eval(int);
void clang_analyzer_warnIfReached(void);

void answers(int n) {
  clang_analyzer_eval(n == n);
  clang_analyzer_eval(n != n);
  clang_analyzer_warnIfReached();
}

int from_outside(void) { return getchar(); }
