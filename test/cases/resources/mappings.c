#include <stdlib.h>
#include <sys/mman.h>

static char *map(int fd, size_t size) { return mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0); }

int leaks(int fd, size_t size) {
  char *view = map(fd, size);
  if (view == MAP_FAILED) return -1;
  if (view[0]) return 1; // expected-warning{{The mapping that `mmap` made on line 4 is leaked}}
  return munmap(view, size);
}

void twice(int fd, size_t size) {
  char *view = map(fd, size);
  if (view == MAP_FAILED) return;
  munmap(view, size);
  munmap(view, size); // expected-warning{{The mapping `view` is unmapped twice}}
}

int too_late(int fd, size_t size) {
  char *view = map(fd, size);
  if (view == MAP_FAILED) return -1;
  munmap(view, size);
  return view[1]; // expected-warning{{The mapping `view` is used after `munmap` unmapped it}}
}

void freed(int fd, size_t size) {
  char *view = map(fd, size);
  if (view != MAP_FAILED) free(view); // expected-warning{{`view` comes from `mmap` on line 4, so it must be unmapped with `munmap`}}
}

void unmapped(size_t size) {
  munmap(malloc(size), size); // expected-warning{{it must be released with `free`}}
}

char *trims(int fd, size_t size, size_t head) {
  char *view = map(fd, size);
  if (view == MAP_FAILED) return NULL;
  munmap(view, head);
  return view[head] ? view + head : NULL;
}

int replaces(char *place, int fd) { return mmap(place, 4096, PROT_READ, MAP_FIXED | MAP_PRIVATE, fd, 0) == MAP_FAILED; }

int fails(int fd, size_t size) {
  char *view = map(fd, size);
  if ((long)view == -1) return -1;
  return munmap(view, size);
}
