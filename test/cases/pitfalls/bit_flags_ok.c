// bugpath: -d deadcode
// expected-no-diagnostics
enum { RD = 1, WR = 2, EX = 4 };
int quota(unsigned mode) {
  int limit = 64;
  int *chosen = 0;
  if (mode & (RD | WR))
    chosen = &limit;
  if (mode & WR)
    return *chosen;
  return 0;
}
