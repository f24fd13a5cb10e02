// bugpath: -d deadcode
// expected-no-diagnostics
int weighted(void) {
  int total = 0;
  int *where = 0;
  for (int k = 0; k < 16; k++)
    total += k;
  where = &total;
  return *where;
}
