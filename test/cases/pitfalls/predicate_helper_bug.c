// bugpath: -d deadcode
static int empty(int count) { return count == 0; }
int mean(unsigned short sum, int count) {
  if (empty(count))
    return sum / count; // expected-warning{{[core.DivideZero]}}
  return 0;
}
