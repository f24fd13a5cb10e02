// bugpath: --checker-config unix.Stream:Pedantic=true
#include <stdio.h>

void unchecked_open(void) {
  FILE *f = tmpfile();
  fclose(f); // expected-warning{{null if `tmpfile` on line 5 fails}}
}

void unchecked_write(int careful) {
  FILE *f = tmpfile();
  if (!f) return;
  int status = fputs("a", f);
  if (careful && status >= 0)
    fputs("b", f);
  else if (!careful)
    fputs("c", f); // expected-warning{{indeterminate if `fputs` on line 12 has failed}}
  fclose(f);
}
