// bugpath: -d deadcode
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int more(void);
void note(int);

static int parse(const char *flags, int n, const char **problem) {
  int failed = 0;
  for (int i = 0; i < n; i++) {
    if (flags[i] == '?') { *problem = "unknown"; failed = 1; }
    if (flags[i] == '!') failed = 1;
  }
  return failed;
}
void fails_without_a_reason(const char *flags, int n) {
  const char *problem;
  if (parse(flags, n, &problem)) puts(problem); // expected-warning{{`problem` is uninitialized}}
}
static void find(const int *keys, int n, int *at) {
  for (int i = 0; i < n; i++) if (keys[i] == 7) *at = i;
}
int some_round_finds_it(const int *keys, int n) { int at; find(keys, n, &at); return at; }

static void make(char **to) { if (!(*to = strdup("text"))) exit(1); }
void only_read(int n) {
  char *text;
  make(&text);
  while (n-- > 0) puts(text);
} // expected-warning{{is leaked}}
void not_touched(void) {
  char *text;
  make(&text);
  while (more()) note(0);
} // expected-warning{{is leaked}}
struct page { char *text; };
static void make_page(struct page *p) { make(&p->text); }
void member_only_read(int n) {
  struct page p;
  make_page(&p);
  for (int i = 0; i < n; i++) puts(p.text);
} // expected-warning{{is leaked}}
void keep(char *);
void handed_on_in_the_loop(int n) {
  char *text;
  make(&text);
  for (int i = 0; i < n; i++) keep(text);
}
