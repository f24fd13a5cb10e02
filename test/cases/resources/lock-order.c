// bugpath: -e alpha.unix.PthreadLock --checker-config alpha.unix.PthreadLock:UnlockOrder=true
#include <pthread.h>

void crossed(pthread_mutex_t *a, pthread_mutex_t *b) {
  pthread_mutex_lock(a);
  pthread_mutex_lock(b);
  pthread_mutex_unlock(a); // expected-warning{{`a` is unlocked before `b`}}
  pthread_mutex_unlock(b);
}
