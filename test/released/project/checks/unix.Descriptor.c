#include <fcntl.h>
#include <unistd.h>
int first_byte(const char *name) {
  unsigned char byte;
  int fd = open(name, O_RDONLY);
  if (fd < 0 || read(fd, &byte, 1) != 1)
    return -1;
  close(fd);
  return byte;
}
