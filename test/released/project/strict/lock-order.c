#include <pthread.h>

void crossed(pthread_mutex_t *a, pthread_mutex_t *b) {
  pthread_mutex_lock(a);
  pthread_mutex_lock(b);
  pthread_mutex_unlock(a);
  pthread_mutex_unlock(b);
}
