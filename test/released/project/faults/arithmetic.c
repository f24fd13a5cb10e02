void use(void *);

int divide(int a, int b) { return b ? 0 : a / b; }
int remainder_of(int a) { int b = 2; return a % (b - 2); }
int unknown_divisor(int a, int b) { return a / b; }

int shift_far(int a, int n) { return n > 31 ? a << n : 0; }
int shift_back(int a) { int n = -1; return a >> n; }
long shift_wide(long a) { int n = 40; return a << n; }
int shift_negative(void) { int a = -1; return a << 2; }

void empty_array(int n) { if (n == 0) { int a[n]; use(a); } }
void unset_array(void) { int n; int a[n]; use(a); }
void huge_array(void) { unsigned long n = -1; int a[n]; use(a); }
int positive_afterwards(int n) { int a[n]; use(a); return n > 0 ? 1 : 1 / (n - n); }

enum color { RED = 1, BLUE = 4 };
enum color stray(int n) { return n > 4 ? (enum color)n : RED; }
enum color possible(int n) { return (enum color)n; }

long unrelated(void) { int a[2], b[2]; return &a[1] - b; }
long related(int *p) { int a[2]; return (&a[1] - a) + (p - a); }
