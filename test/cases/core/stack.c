// bugpath: -d deadcode
struct view { const int *data; };
struct context { int *scratch; };
const int *last;
void use(const int *);

int *local(void) { int n = 0; return &n; } // expected-warning{{The address of the local `n` is returned}}
char *block(int n) { return __builtin_alloca(n); } // expected-warning{{memory from `alloca` is returned}}
struct view wrapped(void) { int n = 0; return (struct view){&n}; } // expected-warning{{`n` is returned}}
static int *same(int *p) { return p; }
int handed_back(void) { int n = 1; return *same(&n); }

void global(void) {
  int n = 0;
  last = &n;
} // expected-warning{{The global variable `last` still holds the address of the local `n`}}

void restored(void) { int n = 0; last = &n; use(last); last = 0; }
void output(int **out) { int n = 0; *out = &n; } // expected-warning{{`*out` still holds}}
void lent(struct context *c) { int n = 0; c->scratch = &n; use(c->scratch); }

int after_block(void) {
  int *p;
  { int n = 1; p = &n; }
  return *p; // expected-warning{{The local `n` is read through `p` after its lifetime has ended}}
}

void passed_after_block(void) {
  int *p;
  { int n = 1; p = &n; }
  use(p); // expected-warning{{whose lifetime has ended}}
}

int after_call(void) {
  struct context c;
  lent(&c);
  return *c.scratch; // expected-warning{{after its lifetime has ended}}
}
