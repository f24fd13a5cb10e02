// bugpath: --analyzer-config prune-paths=false
static int clamp(int n) {
  if (n > 9) // expected-note{{Here `n <= 9`}}
    return 9;
  return n; // expected-note{{`clamp` returns}}
}

int keeps_every_frame(void) {
  int *p = 0; // expected-note{{`p` is initialized to null}}
  int n = clamp(3); // expected-note{{Calling `clamp`}}
  return n + *p; // expected-warning{{null}}
}
