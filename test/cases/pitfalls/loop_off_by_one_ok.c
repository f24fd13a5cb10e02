// bugpath: -d deadcode
// expected-no-diagnostics
static short levels[10];
void reset_levels(void) {
  for (unsigned n = 0; n < 10; n++)
    levels[n] = -1;
}
