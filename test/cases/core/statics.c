// bugpath: -e debug.ExprInspection
void clang_analyzer_eval(int);
int next(void);

const int base = 4;
static const int limit = base + 1;
void derived_constant(void) { clang_analyzer_eval(limit == 5); } // expected-warning{{TRUE}}

extern void image_start;
int placed_by_the_linker(void) { return ((int *)&image_start)[3]; }

void each_call_is_new(void) {
  int a, b;
  if (next() && a) return; // expected-warning{{`a` is uninitialized}}
  if (next() && b) return; // expected-warning{{`b` is uninitialized}}
}
