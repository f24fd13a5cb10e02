#include "known.h"

void a_any(void *), a_object(void *), a_kept(void *), a_released(void *), a_out(int *), a_in_out(int *);
void a_string(const char *), a_optional(const char *), a_command(const char *), a_format(const char *, ...);
void a_string_up_to(const char *, size_t), a_reads(void *, size_t), a_writes(void *, size_t);
void a_buffer(void *, size_t), a_string_buffer(char *, size_t), a_input(void *, size_t), a_wide(wchar_t *, size_t);
void a_descriptor(int), a_non_negative(int), a_within(int);
void s_product(void *, size_t, size_t), s_fixed(char *), s_elements(int *, size_t), s_stored_at(void *, unsigned *);
void s_unknown(void *);

void any_is_not_followed(void) {
  int n = 1;
  a_any(NULL);
  a_any(&n);
  clang_analyzer_eval(n == 1); // expected-warning{{TRUE}}
}

void any_is_not_kept(void) { a_any(malloc(1)); } // expected-warning{{is leaked}}
void object_is_not_null(void) { a_object(NULL); } // expected-warning{{must not be null}}

void strings(void) {
  char two[2] = {'a', 'b'};
  a_string("ab");
  a_string(two); // expected-warning{{[unix.cstring.NotNullTerminated]}}
}

void strings_with_a_limit(void) {
  char two[2] = {'a', 'b'};
  a_string_up_to(two, 2);
  a_string_up_to("a", 99);
  a_string_up_to(two, 3); // expected-warning{{[unix.cstring.NotNullTerminated]}}
}

void reading(void) {
  char four[4] = "abc";
  a_reads(NULL, 0);
  a_reads(four, 4);
  clang_analyzer_eval(four[0] == 'a'); // expected-warning{{TRUE}}
  a_reads(four, 5); // expected-warning{{reads 5 bytes}}
}

void writing(void) {
  char four[4] = "abc";
  a_writes(NULL, 0);
  a_writes(four, 2);
  clang_analyzer_eval(four[1] == 'b'); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(four[2] == 'c'); // expected-warning{{TRUE}}
  a_writes(four, 5); // expected-warning{{writes 5 bytes}}
}

void buffers(void) {
  char four[4];
  a_buffer(four, 4);
  if (four[0]) a_buffer(four, 5); // expected-warning{{may write 5 bytes}}
}

void string_buffers(void) {
  char four[4];
  a_string_buffer(four, 4);
  clang_analyzer_eval(strlen(four) < 4); // expected-warning{{TRUE}}
  a_string_buffer(four, 5); // expected-warning{{may write 5 bytes}}
}

int out_is_written(void) {
  int pair[2];
  a_out(pair);
  if (pair[0]) return 0;
  return pair[1]; // expected-warning{{[core.uninitialized.UndefReturn]}}
}

void in_out_is_read_first(void) {
  int set = 1, unset;
  a_in_out(&set);
  clang_analyzer_eval(set == 1); // expected-warning{{UNKNOWN}}
  a_in_out(&unset); // expected-warning{{uninitialized}}
}

void kept_may_be_written(void) {
  int n = 1;
  a_kept(malloc(1));
  a_kept(&n);
  clang_analyzer_eval(n == 1); // expected-warning{{UNKNOWN}}
}

char released_is_freed(char *p) {
  a_released(NULL);
  a_released(malloc(1));
  a_released(p);
  return *p; // expected-warning{{after it was freed}}
}

void sinks(void) {
  const char *outside = getenv("TEXT");
  if (!outside) return;
  a_string(outside);
  a_command("ls");
  a_command(outside); // expected-warning-re{{{{command.*\[optin.taint.GenericTaint\]}}}}
}

void format_sink(void) {
  const char *outside = getenv("TEXT");
  if (outside) a_format(outside); // expected-warning-re{{{{format.*\[optin.taint.GenericTaint\]}}}}
}

void ranges(int way) {
  a_descriptor(0);
  a_non_negative(0);
  a_within(1);
  a_within(9);
  if (way == 0) a_descriptor(-1); // expected-warning{{[unix.StdCLibraryFunctions]}}
  if (way == 1) a_non_negative(-1); // expected-warning{{[unix.StdCLibraryFunctions]}}
  if (way == 2) a_within(0); // expected-warning{{[unix.StdCLibraryFunctions]}}
  if (way == 3) a_within(10); // expected-warning{{[unix.StdCLibraryFunctions]}}
}

void optional_may_be_null(void) {
  char two[2] = {'a', 'b'};
  a_optional(NULL);
  a_optional(two); // expected-warning{{[unix.cstring.NotNullTerminated]}}
}

int input_is_a_source(void) {
  int inside, outside;
  a_buffer(&inside, sizeof inside);
  a_input(&outside, sizeof outside);
  int share = 100 / inside;
  return share / outside; // expected-warning{{[optin.taint.TaintedDiv]}}
}

void wide_counts_characters(void) {
  wchar_t four[4];
  a_wide(four, 4);
  a_wide(four, 5); // expected-warning{{writes 20 bytes}}
}

void size_as_product(void) {
  char six[6];
  s_product(six, 2, 3);
  s_product(six, 2, 4); // expected-warning{{writes 8 bytes}}
}

void size_fixed(void) {
  char enough[26], less[25];
  s_fixed(enough);
  s_fixed(less); // expected-warning{{writes 26 bytes}}
}

void size_in_elements(void) {
  int three[3];
  s_elements(three, 3);
  s_elements(three, 4); // expected-warning{{writes 16 bytes}}
}

void size_stored(void) {
  char four[4];
  unsigned right = 4, wrong = 5;
  s_stored_at(four, &right);
  s_stored_at(four, &wrong); // expected-warning{{may write 5 bytes}}
}

void size_unknown(void) {
  char four[4] = "abc";
  s_unknown(four);
  clang_analyzer_eval(four[3] == 0); // expected-warning{{UNKNOWN}}
}
