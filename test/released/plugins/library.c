#include "channel.h"
#include <stdlib.h>
#include <string.h>

typedef struct { void *buffer; size_t used; } regex_t;
typedef struct { size_t gl_pathc; char **gl_pathv; } glob_t;
int regcomp(regex_t *regex, const char *pattern, int flags);
void regfree(regex_t *regex);
int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found);
int vendor_version(void), declined(void), either(void);
void show(long);

void no_row(void) {
  regex_t regex = {0, 5};
  show(regcomp(&regex, "a*", 0));
  show(regex.used);
}

// A model of these would report the null argument, the second release and the leak.
void no_row_no_checks(void) {
  regex_t regex;
  glob_t found;
  regcomp(&regex, NULL, 0);
  regfree(&regex);
  regfree(&regex);
  show(glob("*", 0, NULL, &found));
}

void with_row(const char *text) { show(atoi(text)); }

void with_checker(void) {
  void *block = malloc(1);
  show((long)block);
  free(block);
}

char *before_row(const char *text) { return strdup(text); }
void after_row(void) { (void)strlen("four"); }
void by_prefix(void) { show(vendor_version()); }
void left_to_others(void) { show(declined()); }

void forked(void) {
  if (either() == 1) show(1);
  else show(2);
}

int defined_here(void) { return 1; }
int overridden(void) { return 1; }
void own_body(void) { show(defined_here()); }
void own_body_overridden(void) { show(overridden()); }

static int local_helper(int n) { return abs(n); }

void bodies(struct channel *channel, int n) {
  local_helper(n);
  declined();
  abs(n);
  small_send(channel);
}
