#include <stdio.h>
char *gets(char *);

int has_line(void) {
  char line[80];
  return gets(line) != NULL;
}
