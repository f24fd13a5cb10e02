// bugpath: -e debug.ExprInspection -d deadcode --analyzer-config max-inline-depth=0
// What holds when a callee succeeds, and what when it fails.
#include <stdlib.h>
#include <string.h>
void clang_analyzer_eval(int), clang_analyzer_warnIfReached(void);

int parse_digit(const char *text, int *digit) {
  if (*text < '0' || *text > '9') return -1;
  *digit = *text - '0';
  return 0;
}

int the_output_is_set_on_success(const char *text) {
  int digit;
  if (parse_digit(text, &digit) < 0) return 0;
  clang_analyzer_eval(digit <= 9); // expected-warning{{TRUE}}
  return digit;
}

int the_output_is_unset_on_failure(const char *text) {
  int digit;
  if (parse_digit(text, &digit) < 0) return digit; // expected-warning{{uninitialized}}
  return 0;
}

struct entry { char *name; struct entry *next; };

/* It takes the name over only if it succeeds. */
int push(struct entry **list, char *name) {
  struct entry *entry = malloc(sizeof *entry);
  if (!entry) return -1;
  *entry = (struct entry){ name, *list };
  *list = entry;
  return 0;
}

/* It takes the name over in any case. */
int push_or_free(struct entry **list, char *name) {
  if (push(list, name) == 0) return 0;
  free(name);
  return -1;
}

void freed_on_failure(struct entry **list) {
  char *name = strdup("a");
  if (name && push(list, name) < 0) free(name);
}

int lost_on_failure(struct entry **list) {
  char *name = strdup("a");
  if (!name) return -1;
  if (push(list, name) < 0) return -1; // expected-warning{{leaked}}
  return 0;
}

int left_to_the_callee(struct entry **list) {
  char *name = strdup("a");
  return name ? push_or_free(list, name) : -1;
}

void freed_by_both_on_failure(struct entry **list) {
  char *name = strdup("a");
  if (name && push_or_free(list, name) < 0) free(name); // expected-warning{{freed}}
}

void finish(char *text, int owns) { if (owns) free(text); }

void a_flag_selects_the_outcome(void) {
  char *text = strdup("a");
  finish(text, 0);
  finish(text, 1);
  finish(text, 1); // expected-warning{{freed}}
}

char *copy_of(const char *text) { return strdup(text); }

void a_failure_is_tested(void) {
  char *copy = copy_of("a");
  if (copy) *copy = 'b';
  free(copy);
}

void a_failure_is_not_tested(void) {
  char *copy = copy_of("a");
  *copy = 'b'; // expected-warning{{null}}
  free(copy);
}

int stamp(int *clock, const char *reason) {
  if (!reason) return -1;
  *clock = 1;
  return 0;
}
void stamp_quietly(int *clock, const char *reason) { stamp(clock, reason); }

void an_ignored_refusal_is_an_outcome_too(void) {
  int clock = 0;
  stamp_quietly(&clock, NULL);
  clang_analyzer_eval(clock == 1); // expected-warning{{UNKNOWN}}
}

int *new_offset(int is_back) {
  int *offset = calloc(1, sizeof *offset);
  if (offset && is_back) *offset = -1;
  else if (offset) *offset = 5;
  return offset;
}

void constants_of_either_sign_are_joined(int is_back) {
  int *offset = new_offset(is_back);
  if (!offset) return;
  clang_analyzer_eval(*offset == -1); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(*offset == 5); // expected-warning{{UNKNOWN}}
  free(offset);
}

int visits;
void visit(int kind, int *first) {
  switch (kind) {
    case 0: *first = 0; break;
    case 1:
    case 2: if (*first) *first = 1;
    default: visits++;
  }
}

void merged_paths_keep_their_ways_in(void) {
  int first = 0;
  visit(1, &first);
  clang_analyzer_warnIfReached(); // expected-warning{{REACHABLE}}
}
