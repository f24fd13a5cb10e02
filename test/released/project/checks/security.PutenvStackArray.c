#include <stdlib.h>
int plain_locale(void) {
  char setting[] = "LANG=C";
  return putenv(setting);
}
