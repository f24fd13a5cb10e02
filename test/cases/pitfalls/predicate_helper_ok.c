// bugpath: -d deadcode
// expected-no-diagnostics
static int empty(int count) { return count == 0; }
int mean(unsigned short sum, int count) {
  if (!empty(count))
    return sum / count;
  return 0;
}
