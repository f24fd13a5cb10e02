// bugpath: -d deadcode --analyzer-config max-inline-depth=0
// Functions without a body, which are known by how the program uses them.
#include <stdlib.h>

char *next_token(void);
const char *current_name(void);
int is_keyword(const char *);

void skip_token(void) { free(next_token()); }

int a_token_is_freed(void) {
  char *token = next_token();
  if (!token) return 0;
  int found = is_keyword(token);
  free(token);
  return found;
}

int a_token_is_lost(void) {
  char *token = next_token();
  if (!token) return 0;
  return is_keyword(token); // expected-warning{{leaked}}
}

int nobody_frees_a_name(void) { return is_keyword(current_name()); }
