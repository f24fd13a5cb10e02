#include "known.h"

int r_unknown(void), r_between(void), r_at_least(void), r_up_to(int), r_argument(int, int), r_or_minus_one(void);
int r_status(void), r_untrusted(void), r_random(void), r_derived(int), r_pure(int);
char *r_address(void), *r_allocated(size_t, size_t), *r_unsized(void), *r_zeroed(size_t), *r_or_null(size_t);
char *r_or_nothing(void), *r_found(void), *r_resized(void *, size_t);
void r_never(void);

void anything(void) { clang_analyzer_eval(r_unknown() == r_unknown()); } // expected-warning{{UNKNOWN}}

void never_returns(void) {
  r_never();
  clang_analyzer_warnIfReached();
}

void in_a_range(void) {
  int n = r_between();
  clang_analyzer_eval(n >= 2); // expected-warning{{TRUE}}
  clang_analyzer_eval(n <= 4); // expected-warning{{TRUE}}
  clang_analyzer_eval(n == 2); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(n == 4); // expected-warning{{UNKNOWN}}
}

void from_a_least(void) {
  int n = r_at_least();
  clang_analyzer_eval(n >= 3); // expected-warning{{TRUE}}
  clang_analyzer_eval(n == 3); // expected-warning{{UNKNOWN}}
}

void counted(void) {
  int n = r_up_to(7);
  clang_analyzer_eval(n >= 0); // expected-warning{{TRUE}}
  clang_analyzer_eval(n <= 7); // expected-warning{{TRUE}}
  clang_analyzer_eval(n == 7); // expected-warning{{UNKNOWN}}
}

void handed_back(int n) { clang_analyzer_eval(r_argument(0, n) == n); } // expected-warning{{TRUE}}
void not_null_nor_ours(void) { clang_analyzer_eval(r_address() != NULL); } // expected-warning{{TRUE}}
void new_block_is_ours(void) { r_unsized(); } // expected-warning{{is leaked}}

void new_block_has_a_size(void) {
  char *p = r_allocated(2, 3);
  p[5] = 0;
  p[6] = 0; // expected-warning{{[security.ArrayBound]}}
}

int new_block_is_unset(void) {
  char *p = r_allocated(1, 1);
  return *p; // expected-warning{{uninitialized}}
}

void new_block_is_zero(void) {
  char *p = r_zeroed(4);
  clang_analyzer_eval(p[3] == 0); // expected-warning{{TRUE}}
  free(p);
}

void moved_block(char *p) {
  char *q = r_resized(p, 8);
  if (!q) return;
  free(q);
  free(p); // expected-warning{{freed twice}}
}

void may_be_null(void) {
  char *p = r_or_null(1);
  *p = 0; // expected-warning{{[unix.UncheckedNull]}}
  free(p);
}

char *null_sets_errno(void) {
  char *p = r_found();
  if (!p) clang_analyzer_eval(errno > 0); // expected-warning{{TRUE}}
  return p;
}

void may_be_minus_one(void) {
  int n = r_or_minus_one();
  if (n == -1) clang_analyzer_eval(errno > 0); // expected-warning{{TRUE}}
  clang_analyzer_eval(n >= -1); // expected-warning{{TRUE}}
}

int zero_or_minus_one(void) {
  int n = r_status();
  if (n != 0) clang_analyzer_eval(n == -1); // expected-warning{{TRUE}}
  else if (errno) return 1; // expected-warning{{[unix.Errno]}}
  return 0;
}

char may_be_nothing(void) {
  clang_analyzer_eval(r_or_nothing() == NULL); // expected-warning{{UNKNOWN}}
  return *r_or_nothing();
}

int from_outside(void) { return 9 / r_untrusted(); } // expected-warning{{comes from input}}
int by_chance(void) { return 9 / r_random(); } // expected-warning{{[optin.taint.TaintedDiv]}}
int derived_from_inside(int n) { return 9 / r_derived(n); }
int derived_from_outside(void) { return 9 / r_derived(r_untrusted()); } // expected-warning{{comes from input}}
int pure_is_derived(void) { return 9 / r_pure(r_untrusted()); } // expected-warning{{comes from input}}

void pure_repeats(int a, int b) {
  clang_analyzer_eval(r_pure(a) == r_pure(a)); // expected-warning{{TRUE}}
  clang_analyzer_eval(r_pure(a) == r_pure(b)); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(r_derived(a) == r_derived(a)); // expected-warning{{UNKNOWN}}
}
