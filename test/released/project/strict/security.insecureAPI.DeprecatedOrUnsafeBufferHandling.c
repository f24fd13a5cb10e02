#include <stdio.h>
int sprintf_s(char *, size_t, const char *, ...);
char text[32];

void greet(const char *name) {
  sprintf(text, "Hello, %s", name);
}
