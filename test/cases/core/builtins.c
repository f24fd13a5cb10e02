// bugpath: -d deadcode -e debug.ExprInspection
#include <setjmp.h>
void clang_analyzer_eval(int);
void clang_analyzer_warnIfReached(void);

void hints(int n, int *p) {
  __builtin_assume(n > 3);
  clang_analyzer_eval(__builtin_expect(n, 0) > 3); // expected-warning{{TRUE}}
  clang_analyzer_eval(__builtin_assume_aligned(p, 16) == p); // expected-warning{{TRUE}}
  if (n > 9) __builtin_unreachable();
  clang_analyzer_eval(n < 10); // expected-warning{{TRUE}}
  clang_analyzer_eval(__builtin_constant_p(n)); // expected-warning{{FALSE}}
}

void bits(unsigned n) {
  unsigned known = 0x00f00100;
  clang_analyzer_eval(__builtin_bswap32(known) == 0x0001f000); // expected-warning{{TRUE}}
  clang_analyzer_eval(__builtin_clz(known) == 8 && __builtin_ctz(known) == 8); // expected-warning{{TRUE}}
  clang_analyzer_eval(__builtin_popcount(known) == 5); // expected-warning{{TRUE}}
  clang_analyzer_eval(__builtin_popcount(n) <= 32); // expected-warning{{TRUE}}
}

void sizes(char *unknown) {
  char text[10], *p = text + 4;
  clang_analyzer_eval(__builtin_object_size(p, 0) == 6); // expected-warning{{TRUE}}
  clang_analyzer_eval(__builtin_object_size(unknown, 2) == 0); // expected-warning{{TRUE}}
}

void checked(int n) {
  int sum, big = 2147483647;
  unsigned char small;
  clang_analyzer_eval(__builtin_add_overflow(big, 1, &sum)); // expected-warning{{TRUE}}
  clang_analyzer_eval(sum == -big - 1); // expected-warning{{TRUE}}
  clang_analyzer_eval(__builtin_mul_overflow(15, 17, &small)); // expected-warning{{FALSE}}
  if (__builtin_add_overflow(n, 1, &sum)) clang_analyzer_eval(n == big); // expected-warning{{TRUE}}
}

void atomics(void) {
  int n = 1, expected = 7;
  clang_analyzer_eval(__atomic_fetch_add(&n, 2, 0) == 1); // expected-warning{{TRUE}}
  clang_analyzer_eval(__sync_sub_and_fetch(&n, 1) == 2); // expected-warning{{TRUE}}
  clang_analyzer_eval(__atomic_compare_exchange_n(&n, &expected, 9, 0, 0, 0)); // expected-warning{{FALSE}}
  clang_analyzer_eval(__sync_bool_compare_and_swap(&n, expected, 9)); // expected-warning{{TRUE}}
  clang_analyzer_eval(__atomic_load_n(&n, 0) == 9); // expected-warning{{TRUE}}
}

jmp_buf recovery;
int *make(void);
int second_return(void) {
  int *volatile made = 0;
  if (setjmp(recovery)) return *made;
  made = make();
  longjmp(recovery, 1);
  clang_analyzer_warnIfReached();
}
