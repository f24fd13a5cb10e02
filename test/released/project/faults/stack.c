struct view { const int *data; };
struct context { int *scratch; };
const int *last;
void use(const int *);

int *local(void) { int n = 0; return &n; }
char *block(int n) { return __builtin_alloca(n); }
struct view wrapped(void) { int n = 0; return (struct view){&n}; }
static int *same(int *p) { return p; }
int handed_back(void) { int n = 1; return *same(&n); }

void global(void) {
  int n = 0;
  last = &n;
}

void restored(void) { int n = 0; last = &n; use(last); last = 0; }
void output(int **out) { int n = 0; *out = &n; }
void lent(struct context *c) { int n = 0; c->scratch = &n; use(c->scratch); }

int after_block(void) {
  int *p;
  { int n = 1; p = &n; }
  return *p;
}

void passed_after_block(void) {
  int *p;
  { int n = 1; p = &n; }
  use(p);
}

int after_call(void) {
  struct context c;
  lent(&c);
  return *c.scratch;
}
