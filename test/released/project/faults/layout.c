#include <stdlib.h>
#define DROP(p) free(p)
#define FIRST(p) ((p)[0])

// A hash holds the text of a line, and a column in it.
void in_a_macro(char *p) {
	DROP(p);
	DROP(p);
}

char as_an_argument(char *p) {
  free(p);
  return FIRST(p);
}

int after_wide_text(int n) {
	const char *word = "größe 😀";	return word[n > 0] /  (n - n);
}

int over_lines(int *values) {
  if (values) return 0;
  return 1 +
    values
      [2];
}
