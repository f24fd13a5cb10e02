// bugpath: -d deadcode
// expected-no-diagnostics
int share(int used, int cap) {
  if (used < 1 || cap <= used)
    return 0;
  int parts = 0;
  if (cap > 0)
    parts = 4;
  return cap / parts;
}
