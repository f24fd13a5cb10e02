#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <unistd.h>

struct server { long fd; };

int leak(const struct sockaddr *address, socklen_t size) {
  int fd = socket(AF_INET, SOCK_STREAM, 0);
  if (fd == -1)
    return -1;
  if (connect(fd, address, size) < 0)
    return -1;
  return fd;
}

void stored(struct server *s) {
  s->fd = open("log", O_RDONLY);
}

void twice(int fd) {
  close(fd);
  close(fd);
}

void retried(int fd) {
  while (close(fd) < 0 && errno == EINTR) {}
}

long after_close(int fd, char *byte) {
  close(fd);
  return read(fd, byte, 1);
}

void redirected(int target) {
  int fd = open("/dev/null", O_RDWR);
  if (fd < 0) return;
  dup2(fd, target);
  if (fd != target) close(fd);
}

void silenced(void) {
  int fd = open("/dev/null", O_RDWR);
  if (fd < 0) return;
  dup2(fd, 0);
  if (fd > 2) close(fd);
  close(1);
  open("/dev/null", O_RDWR);
}

int single_instance(void) {
  int fd = open("lock", O_RDWR);
  return fd >= 0 && flock(fd, LOCK_EX) == 0;
}

int one_end(void) {
  int ends[2];
  if (pipe(ends) < 0)
    return -1;
  return ends[0];
}

int is_empty(const char *name) {
  DIR *dir = opendir(name);
  if (!dir)
    return -1;
  if (readdir(dir))
    return 0;
  closedir(dir);
  return 1;
}

void listed_after_close(DIR *dir) {
  closedir(dir);
  readdir(dir);
}
