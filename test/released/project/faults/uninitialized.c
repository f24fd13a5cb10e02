struct pair { int first; struct { int inner; } second; char name[4]; };
void take(int);
void take_pair(struct pair);

int operand(void) { int n; return 1 + n; }
int compared(void) { int n; return n < 1; }
void assigned(int *out) { int n; *out = n; }
void stepped(void) { int n; n++; }
void updated(void) { int n; n |= 4; }
void tested(void) { int n; if (!n) take(1); }
void switched(void) { char n; switch (n) { case 1: take(1); } }
int returned(void) { short n; return n; }
int indexed(int *table) { int n; return table[n]; }
void passed(void) { int n; take(n); }

void member_passed(void) {
  struct pair p;
  p.first = 1;
  take_pair(p);
}

int copied_whole(void) {
  struct pair a, b;
  a.first = a.second.inner = 1;
  b = a;
  take_pair(b);
  return b.first;
}

static int two();
int too_few(void) { return two(1); }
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
  int copy = unset;
  return *null;
}
