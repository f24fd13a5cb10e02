// bugpath: -d deadcode
int measure(void);
int unrelated(void);

int mattering_is_transitive(int y) {
  int other = unrelated();
  int x = measure(); // expected-note{{`x` is initialized to the result of `measure`}}
  if (x != 1) return other; // expected-note{{Assuming `x == 1`}}
  return y / (x - 1); // expected-warning{{Division by `x - 1`}}
}

static void fill(int wanted, int *out) {
  if (wanted > 3) // expected-note{{Assuming `wanted <= 3`}}
    *out = 1;
} // expected-note{{`fill` returns without writing to `*out`}}
static int doubled(int n) { return n > 9 ? n : 2 * n; }

int callee_does_not_write(int wanted, int n) {
  int result; // expected-note{{`result` is declared without a value}}
  n = doubled(n);
  fill(wanted, &result); // expected-note{{Calling `fill`}}
  return result + n; // expected-warning{{uninitialized}}
}

struct box { int *item; };
static struct box boxed(int *item) {
  struct box box;
  box.item = item; // expected-note{{`box.item` is set to `item`, which is null}}
  return box; // expected-note{{`boxed` returns `box`}}
}
#define OPEN(box) (*(box).item)
int through_a_struct_and_a_macro(int kind) {
  struct box box = boxed(0); // expected-note{{Calling `boxed` with null as `item`}} expected-note{{`box` is initialized to the result of `boxed`}}
  switch (kind) { // expected-note{{Assuming `kind` is 2}}
  case 2:
    return OPEN(box); // expected-warning{{null}} expected-note{{The macro `OPEN` expands to}}
  }
  return 0;
}

int by_a_flag(int *p, int mode) {
  int ready = mode & 1;
  int strict = 1; // expected-note{{`strict` is initialized to 1}}
  if (ready) unrelated();
  if (p) return 0; // expected-note{{Assuming `p` is null}}
  if (strict) // expected-note{{Here `strict` is not 0}}
    return *p; // expected-warning{{null}}
  return 1;
}

static int never;
int by_a_global_that_nothing_writes(void) {
  return 1 / never; // expected-warning{{Division by `never`}} expected-note{{is defined on line 51 and never written}}
}
