// bugpath: -e debug.ExprInspection -d deadcode --analyzer-config max-inline-depth=0
// What a callee may write, keep and release, and whether it returns.
#include <stdlib.h>
#include <string.h>
void clang_analyzer_eval(int);
void clang_analyzer_warnIfReached(void);
int roll(void);

struct shelf { int width; int slots[4]; int depth; struct shelf *below; };
int moves, errors;
char *remembered;

void widen(struct shelf *s, int by) { for (int i = 0; i < by; i++) s->width += i; }
void fill_slot(struct shelf *s, unsigned i) { s->slots[i] = 7; }
void widen_below(struct shelf *s, int by) { widen(s->below, by); }
void count_moves(int n) { while (n-- > 0) moves += n; }
void clear_before(int *end, int n) { end[-n] = 0; }
int sum(char *bytes, int n) { int all = 0; while (n-- > 0) all += bytes[n]; return all; }
void remember(char *text) { remembered = text; }
void discard(char *text) { free(text); }
void discard_politely(char *text) { discard(text); }
void give_up(void) { exit(1); }
void give_up_if(int condition) { if (condition) give_up(); }

void other_members_stay(int n) {
  struct shelf s = { 1, { 2 }, 3, 0 };
  widen(&s, n);
  clang_analyzer_eval(s.width == 1); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(s.depth == 3); // expected-warning{{TRUE}}
}

void an_index_stays_in_its_array(unsigned i) {
  struct shelf s = { 1, { 2 }, 3, 0 };
  fill_slot(&s, i);
  clang_analyzer_eval(s.slots[0] == 2); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(s.width == 1 && s.depth == 3); // expected-warning{{TRUE}}
}

void an_index_may_count_backward(int n) {
  int row[4] = { 1, 2, 3, 4 };
  clear_before(row + 3, n);
  clang_analyzer_eval(row[0] == 1); // expected-warning{{UNKNOWN}}
}

void a_write_goes_through_a_member(int n) {
  struct shelf low = { 5 }, high = { 1, { 2 }, 3, &low };
  widen_below(&high, n);
  clang_analyzer_eval(low.width == 5); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(high.width == 1); // expected-warning{{TRUE}}
}

void other_globals_stay(int n) {
  moves = errors = 0;
  count_moves(n);
  clang_analyzer_eval(moves == 0); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(errors == 0); // expected-warning{{TRUE}}
}

int a_reader_takes_nothing_over(int n) {
  char *bytes = calloc(n, 1);
  if (!bytes) return 0;
  return sum(bytes, n); // expected-warning{{leaked}}
}

void a_keeper_does(void) { remember(strdup("kept")); }

void released_once(void) { discard_politely(strdup("gone")); }

void released_twice(void) {
  char *text = strdup("gone");
  discard_politely(text);
  free(text); // expected-warning{{freed}}
}

void nothing_follows_an_exit(void) {
  give_up();
  clang_analyzer_warnIfReached();
}

void an_exit_rules_its_condition_out(int n) {
  give_up_if(n < 0);
  clang_analyzer_eval(n >= 0); // expected-warning{{TRUE}}
}

int *width_of(struct shelf *s) { return roll() ? &s->width : &s->depth; }
void set_and_spoil(struct shelf *s) { s->width = 1; *width_of(s) = 2; }

void a_later_write_may_hit_a_store(void) {
  struct shelf s = { 0 };
  set_and_spoil(&s);
  clang_analyzer_eval(s.width == 1); // expected-warning{{UNKNOWN}}
}

struct view { int *first; int count; };
struct view view_of(struct shelf *s) { return (struct view){ s->slots, 4 }; }
void clear_first(struct shelf *s) { *view_of(s).first = 0; }

void a_returned_struct_leads_into_the_argument(void) {
  struct shelf s = { 1, { 2 } };
  clear_first(&s);
  clang_analyzer_eval(s.slots[0] == 2); // expected-warning{{UNKNOWN}}
}
