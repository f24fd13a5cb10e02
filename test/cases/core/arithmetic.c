// bugpath: -d deadcode -e optin.core.EnumCastOutOfRange -e security.PointerSub
void use(void *);

int divide(int a, int b) { return b ? 0 : a / b; } // expected-warning{{Division by `b`, which is zero}}
int remainder_of(int a) { int b = 2; return a % (b - 2); } // expected-warning{{Remainder of a division by `b - 2`}}
int unknown_divisor(int a, int b) { return a / b; }

int shift_far(int a, int n) { return n > 31 ? a << n : 0; } // expected-warning{{is at least 32, but `int` has only 32 bits}}
int shift_back(int a) { int n = -1; return a >> n; } // expected-warning{{The shift count `n` is -1, which is negative}}
long shift_wide(long a) { int n = 40; return a << n; }
int shift_negative(void) { int a = -1; return a << 2; }

void empty_array(int n) { if (n == 0) { int a[n]; use(a); } } // expected-warning{{`n`, is 0, but must be positive}}
void unset_array(void) { int n; int a[n]; use(a); } // expected-warning{{is uninitialized}}
void huge_array(void) { unsigned long n = -1; int a[n]; use(a); } // expected-warning{{does not fit in `size_t`}}
int positive_afterwards(int n) { int a[n]; use(a); return n > 0 ? 1 : 1 / (n - n); }

enum color { RED = 1, BLUE = 4 };
enum color stray(int n) { return n > 4 ? (enum color)n : RED; } // expected-warning{{none of the constants of `enum color`}}
enum color possible(int n) { return (enum color)n; }

long unrelated(void) { int a[2], b[2]; return &a[1] - b; } // expected-warning{{A pointer into `b` is subtracted from one into `a`}}
long related(int *p) { int a[2]; return (&a[1] - a) + (p - a); }
