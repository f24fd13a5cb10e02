// bugpath: -d deadcode
int weighted(void) {
  int total = 0;
  int *where = 0;
  for (int k = 0; k < 16; k++)
    total += k;
  return total + *where; // expected-warning{{[core.NullDereference]}}
}
