// bugpath: -d default -e security.insecureAPI -d security.insecureAPI.DeprecatedOrUnsafeBufferHandling -e security.FloatLoopCounter
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void plot(double);

/* The program's own function is not the library's. */
static int gets(int key) { return key; }
int own(void) { return gets(1); }

void templates(int which) {
  if (which == 0) mkstemp("/tmp/XXXXX"); // expected-warning{{needs 6 X's at its end, and has 5}}
  if (which == 1) mkstemps("XXXXXX.c", 3); // expected-warning{{before its suffix, and has 5}}
  if (which == 2) mkstemps("XXXXXX.c", 2);
}

void privileges(void) {
  setgid(1); // expected-warning{{The result of `setgid` is ignored}}
  (void)setuid(1);
}

void copies(const char *text) {
  char small[4];
  strcpy(small, "abc");
  strcpy(small, text); // expected-warning{{`strcpy` writes with no regard to the size}}
}

void counters(double limit) {
  for (float x = 0.1f; x <= 1.0; x += 0.1f) plot(x); // expected-warning{{counted by `x`, a `float`}}
  for (double x = 1, y = 0; limit > x; y++, x = x * 2) plot(y); // expected-warning{{counted by `x`}}
  for (int i = 0; i < limit; i++) plot(i);
  for (double error = 1; error > limit;) error /= 2;
}
