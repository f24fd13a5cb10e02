// bugpath: -e sensitive -d deadcode
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int input(void) { int n; return scanf("%d", &n) == 1 ? n : 1; }

int certain(void) { int n = INT_MAX; return n + 1; } // expected-warning{{`n + 1` comes to 2147483648, which is above the greatest `int`}}
int below(void) { int n = INT_MIN; return n - 1; } // expected-warning{{below the least `int`}}
long long wide(void) { long long n = LLONG_MAX; return n * n; } // expected-warning{{above the greatest `long long`}}
unsigned wraps(void) { unsigned n = UINT_MAX; return ++n; } // expected-warning{{above the greatest `unsigned int`}}
char narrow(void) { char c = CHAR_MAX; c++; return c; } // expected-warning{{comes to 128, which is above the greatest `char`}}
short narrow_sum(void) { short n = SHRT_MAX; short m = n + 1; return m; } // expected-warning{{greatest `short`}}
int promoted(void) { char c = CHAR_MAX; return c + 1; }
int unknown(int a, int b) { return a * b + 1; }
unsigned hash(void) { unsigned h = 2166136261u; return h * 16777619u; }
void countdown(void) { unsigned n = 2; while (n--) puts(""); }

int doubled(void) { int n = input(); return n > 0 ? n * 2 : 0; } // expected-warning{{`n` comes from input}}
int doubled_safely(void) { int n = input(); return n > 0 && n < INT_MAX / 2 ? n * 2 : 0; }
int below_limit(int limit) { int n = input(); return n < limit ? n + 2 : 0; }
int squared(void) { int n = rand(); return n * n; } // expected-warning{{`n` is random}}
int squared_safely(void) { int n = input(); return labs(n) < 46340 ? n * n : 0; }
int dice(void) { return rand() % 6 + 1; }

int divided(void) { return 100 / input(); } // expected-warning{{comes from input and may be zero}}
int divided_safely(void) { int n = input(); return n ? 100 / n : 0; }
int by_dice(void) { return 100 / (rand() % 6 + 1); }
double by_zero(void) { double d = 0; return 1 / d; } // expected-warning{{Division by `d`, which is zero}}
double infinity(void) { return 1.0 / 0.0; }
double by_random(void) { double d = rand(); return 1 / d; } // expected-warning{{is random and may be zero}}
double by_large(void) { double d = rand(); return fabs(d) > 0.001 ? 1 / d : 0; }
double by_positive(void) { return 1 / (double)(rand() % 6 + 1); }

int table[10];
int at(void) { int i = input(); return i >= 0 ? table[i] : 0; } // expected-warning{{may be read at index 10 or more}}
int at_most(void) { int i = input(); return i < 10 ? table[i] : 0; } // expected-warning{{before the start of `table`}}
int one_off(void) { int i = input(); return i >= 0 && i <= 10 ? table[i] : 0; } // expected-warning{{at index 10,}}
int within(void) { int i = input(); return i >= 0 && i < 10 ? table[i] : 0; }
int within_count(int count) { int i = input(); return i >= 0 && i < count ? table[i] : 0; }

int is_digit(void) { char c = ' '; return (unsigned)c - '0' < 10; }
void encode(char *out, unsigned code) { *out = 0x80 + (unsigned char)(code & 0x3f); }
