#include <fcntl.h>
int create(const char *name) {
  return open(name, O_WRONLY | O_CREAT);
}
