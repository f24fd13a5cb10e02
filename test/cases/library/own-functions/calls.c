// bugpath: -e optin.taint
#include <stdlib.h>

void die(const char *format, ...);
void *must_allocate(size_t size);
void *pool_take(int pool, size_t size);
void pool_give(int pool, void *block);
void *copy_bytes(void *to, const void *from, size_t size);
long receive(int fd, void *buffer, size_t size);
void run(const char *command);
void set_level(int level);

void does_not_return(int *p) {
  if (!p)
    die("no %s", "p");
  *p = 1;
}

void allocates(void) {
  char *block = must_allocate(4);
  copy_bytes(block, "hello", 6); // expected-warning{{`copy_bytes` writes 6 bytes to `block`, which has room for 4}}
  free(block);
}

void releases(void) {
  void *block = pool_take(0, 8);
  if (!block)
    return;
  pool_give(0, block);
  pool_give(0, block); // expected-warning{{`block`}}
}

void from_source_to_sink(int fd) {
  char line[64] = "";
  if (receive(fd, line, sizeof line - 1) > 0)
    run(line); // expected-warning{{holds input from outside}}
}

void out_of_range(void) {
  set_level(10); // expected-warning{{needs a value from 1 to 9}}
}
