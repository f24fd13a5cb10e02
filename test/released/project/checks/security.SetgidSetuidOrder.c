#include <unistd.h>
int drop(void) {
  return setuid(getuid()) == 0 && setgid(getgid()) == 0;
}
