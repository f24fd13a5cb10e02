#include <threads.h>
static mtx_t lock;
static int stock;
int take(void) {
  mtx_lock(&lock);
  if (stock == 0) {
    return -1;
  }
  stock--;
  mtx_unlock(&lock);
  return 0;
}
void put(void) { stock++; }
