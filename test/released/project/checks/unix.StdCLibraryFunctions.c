#include <stdio.h>
#include <unistd.h>

int duplicate(FILE *file) {
  int fd = fileno(file);
  return dup(fd);
}
