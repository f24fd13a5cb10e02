// bugpath: -e debug.ExprInspection
void clang_analyzer_eval(int);

void order_gives_sign(long *at, long *end) {
  if (at >= end) return;
  clang_analyzer_eval(end - at > 0); // expected-warning{{TRUE}}
  clang_analyzer_eval(end - at > 1); // expected-warning{{UNKNOWN}}
}

void size_gives_order(char *at, char *end, long *first, long *last) {
  if (end - at >= 4) clang_analyzer_eval(at < end); // expected-warning{{TRUE}}
  if (!(last - first)) clang_analyzer_eval(first == last); // expected-warning{{TRUE}}
}
