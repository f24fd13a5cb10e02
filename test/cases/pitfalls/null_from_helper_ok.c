// bugpath: -d deadcode
// expected-no-diagnostics
#include <stddef.h>
static int ports[2] = { 80, 443 };
static int *port_at(unsigned i) {
  if (i >= 2)
    return NULL;
  return &ports[i];
}
int fallback_port(void) {
  return *port_at(1);
}
