// bugpath: -d deadcode --analyzer-config max-nodes=200
// A path that still owes a release is followed to an exit, though the budget is spent.
#include <fcntl.h>
#include <unistd.h>
int roll(void);
void note(int);

#define FLAG(name) int name = 0; if (roll()) name = 1;
int after_many_branches(void) {
  FLAG(a) FLAG(b) FLAG(c) FLAG(d) FLAG(e) FLAG(f)
  int fd = open("in", O_RDONLY);
  if (fd >= 0 && roll() > 0) close(fd);
  else note(0);
  FLAG(g) FLAG(h) FLAG(i) FLAG(j) FLAG(k) FLAG(l)
  return a + b + c + d + e + f + g + h + i + j + k + l; // expected-warning{{leaked}}
}
