// bugpath: -d deadcode
struct pair { int first; struct { int inner; } second; char name[4]; };
void take(int);
void take_pair(struct pair);

int operand(void) { int n; return 1 + n; } // expected-warning{{`n` is uninitialized when it is used as an operand of `+`}}
int compared(void) { int n; return n < 1; } // expected-warning{{operand of `<`}}
void assigned(int *out) { int n; *out = n; } // expected-warning{{when it is assigned}}
void stepped(void) { int n; n++; } // expected-warning{{when it is incremented}}
void updated(void) { int n; n |= 4; } // expected-warning{{when it is used in `|=`}}
void tested(void) { int n; if (!n) take(1); } // expected-warning{{when it is tested}}
void switched(void) { char n; switch (n) { case 1: take(1); } } // expected-warning{{when it is tested}}
int returned(void) { short n; return n; } // expected-warning{{when it is returned}}
int indexed(int *table) { int n; return table[n]; } // expected-warning{{when it is used as an index}}
void passed(void) { int n; take(n); } // expected-warning{{when it is passed to `take`}}

void member_passed(void) {
  struct pair p;
  p.first = 1;
  take_pair(p); // expected-warning{{`p` has the uninitialized member `second.inner`}}
}

int copied_whole(void) {
  struct pair a, b;
  a.first = a.second.inner = 1;
  b = a;
  take_pair(b);
  return b.first;
}

static int two();
int too_few(void) { return two(1); } // expected-warning{{`two` takes 2 arguments, but is called with 1}}
static int two(a, b) int a, b; { return a + b; }

int silenced(int flag) { int n = n; if (flag) n = 1; return flag ? n : 0; }

int copy_replaced_before_use(void) {
  int unset, *p = &unset;
  int copy = *p;
  copy = 5;
  return copy;
}

int unused_copy_hides_nothing(void) {
  int unset, *null = 0;
  int copy = unset; // expected-warning{{`unset` is uninitialized}}
  return *null;     // expected-warning{{null}}
}
