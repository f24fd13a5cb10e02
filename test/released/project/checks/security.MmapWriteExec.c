#include <sys/mman.h>
int seal(void *code, size_t size) {
  return mprotect(code, size, PROT_READ | PROT_WRITE | PROT_EXEC);
}
