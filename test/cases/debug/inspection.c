// bugpath: -d deadcode -e debug.ExprInspection
#include <stdio.h>
void clang_analyzer_eval(int), clang_analyzer_checkInlined(int), clang_analyzer_numTimesReached(void);
void clang_analyzer_explain_int(int), clang_analyzer_explain_pointer(void *), clang_analyzer_dump(int);
void clang_analyzer_dumpExtent(void *), clang_analyzer_dumpElementCount(void *), clang_analyzer_hashDump(void);
void clang_analyzer_denote(int, const char *), clang_analyzer_express(int), clang_analyzer_isTainted(int);
void clang_analyzer_warnOnDeadSymbol(int), clang_analyzer_warnIfReached(void);
unsigned long clang_analyzer_getExtent(void *);
int global, unknown(void);

void answers(int n) {
  global = 3;
  clang_analyzer_eval(n); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(global == 3); // expected-warning{{TRUE}}
  if (global != 3) clang_analyzer_warnIfReached();
  clang_analyzer_warnIfReached(); // expected-warning{{REACHABLE}}
}

static void inner(int n) { clang_analyzer_checkInlined(n == 2); } // expected-warning{{TRUE}}
void outer(void) { inner(2); }
void rounds(void) { for (int i = 0; i < 3; i++) clang_analyzer_numTimesReached(); } // expected-warning{{3}}

void values(int n) {
  int a[5];
  clang_analyzer_explain_int(n + 1); // expected-warning{{(argument 'n') + 1}}
  clang_analyzer_explain_pointer(a); // expected-warning{{pointer to local variable 'a'}}
  clang_analyzer_dump(n - 2); // expected-warning{{$n - 2}}
  clang_analyzer_dumpExtent(a + 1); // expected-warning{{16}}
  clang_analyzer_dumpElementCount(a); // expected-warning{{5}}
  clang_analyzer_eval(clang_analyzer_getExtent(a) == sizeof a); // expected-warning{{TRUE}}
  clang_analyzer_denote(n, "$size");
  clang_analyzer_express(n * 2); // expected-warning{{$size * 2}}
  clang_analyzer_isTainted(n); // expected-warning{{NO}}
  clang_analyzer_isTainted(getchar()); // expected-warning{{YES}}
  clang_analyzer_hashDump(); // expected-warning{{debug.ExprInspection$void values(int)$3$clang_analyzer_hashDump()}}
}

void death(void) {
  int n = unknown();
  clang_analyzer_warnOnDeadSymbol(n);
} // expected-warning{{SYMBOL DEAD}}
