#include <fcntl.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void run(void);

int opens(int way, int flags) {
  if (way == 0) return open("f", flags | O_CREAT);
  if (way == 1) return open("f", O_CREAT, "rw");
  if (way == 2) return openat(AT_FDCWD, "f", O_CREAT, 0600, 0);
  return open("f", flags);
}

void once(void) {
  static pthread_once_t lasting = PTHREAD_ONCE_INIT;
  pthread_once_t fleeting = PTHREAD_ONCE_INIT;
  pthread_once(&lasting, run);
  pthread_once(&fleeting, run);
}

void line_buffers(FILE *f, int way) {
  char *line;
  size_t room = 100;
  if (way)
    getline(&line, &room, f);
  line = malloc(10);
  getline(&line, &room, f);
  free(line);
}

void jails(const char *root, int way) {
  if (way == 0 && chdir(root) == 0 && chroot(".") == 0) run();
  if (way == 1 && chroot(root) == 0 && chdir("/") == 0) run();
  if (way == 2 && chroot(root) == 0) run();
  if (way == 3) {
    if (chroot(root) < 0) perror("chroot");
    else chdir("/");
  }
}

int spawns(int way, char **argv) {
  pid_t pid = vfork();
  if (pid != 0) return pid;
  if (way == 0) *argv = 0;
  if (way == 1) run();
  if (way == 2) return 0;
  execv("/bin/true", argv);
  _exit(1);
}

void *maps(int fd) {
  return mmap(0, 4096, PROT_WRITE | PROT_EXEC, MAP_PRIVATE, fd, 0);
}

void sets(void) {
  char setting[] = "A=1";
  putenv("B=2");
  putenv(setting);
}

void drops(void) {
  if (setuid(getuid()) != 0) abort();
  if (setgid(getgid()) != 0) abort();
}

void drops_and_verifies(void) {
  if (setgid(getgid()) != 0 || setuid(getuid()) != 0 || setgid(getgid()) != 0) abort();
}

void stale(void) {
  char *home = getenv("HOME"), *user = getenv("USER");
  if (!home || !user) return;
  puts(home);
  setenv("A", "1", 1);
  puts(user);
  char *old = setlocale(LC_ALL, NULL);
  setlocale(LC_ALL, "C");
  setlocale(LC_ALL, old);
}

int main(int argc, char **argv, char **environment) {
  unsetenv("A");
  return environment[0] != NULL;
}
