// bugpath: -e debug.ExprInspection -d deadcode --analyzer-config max-inline-depth=0
// A summary takes its arguments to be apart, so it says less where they are not.
#include <stdlib.h>
void clang_analyzer_eval(int);

struct tank { int id, level, spilled; struct tank *next; };
struct tank reserve;

int pour(struct tank *from, struct tank *to) { from->level = 0; to->level = 9; return from->level; }
int top_up(struct tank *tank) { tank->level = 9; reserve.level = 0; return tank->level; }
int drain_next(struct tank *first, struct tank *other) { other->level = 9; first->next->level = 0; return other->level; }
void measure(struct tank *tank, int *out) { tank->level = 3; *out = 4; }
void drain_rest(struct tank *first, struct tank *other) {
  other->level = 9;
  for (struct tank *tank = first->next; tank; tank = tank->next) tank->level = 0;
}

void two_arguments(void) {
  struct tank a = { 0 }, b = { 0 };
  clang_analyzer_eval(pour(&a, &b) == 0); // expected-warning{{TRUE}}
  clang_analyzer_eval(pour(&a, &a) == 0); // expected-warning{{UNKNOWN}}
}

void an_argument_and_a_global(void) {
  struct tank a = { 0 };
  clang_analyzer_eval(top_up(&a) == 9); // expected-warning{{TRUE}}
  clang_analyzer_eval(top_up(&reserve) == 9); // expected-warning{{UNKNOWN}}
}

void an_argument_and_a_member(void) {
  struct tank c = { 0 }, b = { 0 }, a = { .next = &b };
  clang_analyzer_eval(drain_next(&a, &c) == 9); // expected-warning{{TRUE}}
  clang_analyzer_eval(drain_next(&a, &b) == 9); // expected-warning{{UNKNOWN}}
}

void an_argument_far_down_a_list(void) {
  struct tank f = { 0 }, e = { .next = &f }, d = { .next = &e }, c = { .next = &d }, b = { .next = &c }, a = { .next = &b };
  drain_rest(&a, &f);
  clang_analyzer_eval(f.level == 9); // expected-warning{{UNKNOWN}}
}

void an_output_inside_an_argument(void) {
  struct tank a = { 0 };
  measure(&a, &a.level);
  clang_analyzer_eval(a.level == 3); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(a.id == 0); // expected-warning{{TRUE}}
}
