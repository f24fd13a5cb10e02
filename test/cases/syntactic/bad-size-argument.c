// bugpath: -d default -e unix.cstring.BadSizeArg
#include <string.h>

size_t strlcpy(char *, const char *, size_t);
size_t strlcat(char *, const char *, size_t);
struct user { char name[16]; int id; };
char line[20];

void append(const char *word, struct user *user, int which) {
  char suffix[4] = ".c";
  if (which == 0) strncat(line, word, sizeof(line)); // expected-warning{{does not count what the destination already holds}}
  if (which == 1) strncat(user->name, word, sizeof user->name - 1); // expected-warning{{may overflow `user->name`}}
  if (which == 2) strncat(line, word, sizeof line - strlen(line)); // expected-warning{{no room for the terminator}}
  if (which == 3) strncat(line, word, sizeof(word)); // expected-warning{{measures the source}}
  if (which == 4) strncat(line, word, sizeof line - strlen(line) - 1);
  if (which == 5) strncat(line, suffix, sizeof suffix);
}

void copy(const char *word, char *unknown, size_t size, int which) {
  size_t large = 1024;
  if (which == 0) strlcpy(line, word, large); // expected-warning{{room for 1024 bytes, but it has 20 bytes}}
  if (which == 1) strlcat(line + 5, word, sizeof line); // expected-warning{{but it has 15 bytes}}
  if (which == 2) strlcpy(line + 5, word, sizeof line - 5);
  if (which == 3) strlcat(line, word, sizeof line);
  if (which == 4) strlcpy(line, word, size);
  if (which == 5) strlcpy(unknown, word, large);
}
