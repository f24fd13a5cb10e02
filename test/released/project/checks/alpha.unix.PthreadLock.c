#include <pthread.h>
static pthread_mutex_t lock;
static int stock;
int take(void) {
  pthread_mutex_lock(&lock);
  if (stock == 0) {
    return -1;
  }
  stock--;
  pthread_mutex_unlock(&lock);
  return 0;
}
void put(void) { stock++; }
