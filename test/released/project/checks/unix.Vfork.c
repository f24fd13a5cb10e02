#include <stdlib.h>
#include <unistd.h>
void run(char **argv) {
  if (vfork() == 0) {
    execv(argv[0], argv);
    exit(127);
  }
}
