#include "known.h"

void die(const char *), my_free(void *), arena_give(void *), pool_give(int, void *), first_only(void *, void *);
char *my_copy(char *, const char *);
void *sure_malloc(size_t), *arena_take(size_t), *pool_take(int, size_t);
int has_body(void) { return 1; }

void noreturn_ends_the_path(void) {
  die("now");
  clang_analyzer_warnIfReached();
}

void like_releases(void) {
  char *p = malloc(1);
  my_free(p);
  free(p); // expected-warning{{freed twice}}
}

void like_computes(void) {
  char text[4];
  my_copy(text, "abc");
  clang_analyzer_eval(strlen(text) == 3); // expected-warning{{TRUE}}
  my_copy(text, "abcd"); // expected-warning{{[alpha.unix.cstring.OutOfBounds]}}
}

void like_with_result(void) {
  void *p = sure_malloc(1);
  clang_analyzer_eval(p != NULL); // expected-warning{{TRUE}}
  free(p);
}

void like_with_family(void) {
  arena_give(arena_take(1));
  free(arena_take(1)); // expected-warning{{[unix.MismatchedDeallocator]}}
}

void families(void) {
  pool_give(0, pool_take(0, 8));
  pool_give(0, malloc(8)); // expected-warning{{[unix.MismatchedDeallocator]}}
  arena_give(pool_take(0, 8)); // expected-warning{{[unix.MismatchedDeallocator]}}
}

void left_out_is_kept(void) { first_only(NULL, malloc(1)); }
void described_is_not(void) { first_only(malloc(1), NULL); } // expected-warning{{is leaked}}
void in_place_of_the_body(void) { clang_analyzer_eval(has_body() == 5); } // expected-warning{{TRUE}}
