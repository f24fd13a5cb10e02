#include <pthread.h>
#include <unistd.h>
void tick(pthread_mutex_t *lock, int *count) {
  pthread_mutex_lock(lock);
  ++*count;
  sleep(1);
  pthread_mutex_unlock(lock);
}
