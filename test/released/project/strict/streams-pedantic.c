#include <stdio.h>

void unchecked_open(void) {
  FILE *f = tmpfile();
  fclose(f);
}

void unchecked_write(int careful) {
  FILE *f = tmpfile();
  if (!f) return;
  int status = fputs("a", f);
  if (careful && status >= 0)
    fputs("b", f);
  else if (!careful)
    fputs("c", f);
  fclose(f);
}
