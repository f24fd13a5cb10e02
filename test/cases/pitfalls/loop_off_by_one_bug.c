// bugpath: -d deadcode
static short levels[10];
void reset_levels(void) {
  for (unsigned n = 0; n < 11; n++)
    levels[n] = -1; // expected-warning{{[security.ArrayBound]}}
}
