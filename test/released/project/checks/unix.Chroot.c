#include <unistd.h>
void serve(void);
void confine(void) {
  if (chroot("/srv/jail") == 0)
    serve();
}
