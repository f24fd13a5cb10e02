#include <errno.h>
#include <unistd.h>

int is_missing(const char *name) {
  unlink(name);
  if (errno == ENOENT)
    return 1;
  return 0;
}
