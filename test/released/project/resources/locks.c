#include <fcntl.h>
#include <pthread.h>
#include <threads.h>
#include <unistd.h>

struct table { int size, shared; pthread_mutex_t lock; pthread_rwlock_t readers; };
int work(struct table *);

void locked_twice(struct table *t) {
  pthread_mutex_lock(&t->lock);
  pthread_mutex_lock(&t->lock);
}

void unlocked_twice(mtx_t *m) {
  mtx_unlock(m);
  mtx_unlock(m);
}

void destroyed(pthread_mutex_t *m, int held) {
  if (held) pthread_mutex_lock(m);
  pthread_mutex_destroy(m);
  if (!held) pthread_mutex_lock(m);
}

void initialized_twice(pthread_mutex_t *m) {
  if (pthread_mutex_init(m, 0) != 0)
    pthread_mutex_init(m, 0);
  else
    pthread_mutex_init(m, 0);
}

void nested(struct table *t, pthread_mutexattr_t *recursive) {
  pthread_mutex_init(&t->lock, recursive);
  pthread_mutex_lock(&t->lock);
  pthread_mutex_lock(&t->lock);
  pthread_rwlock_rdlock(&t->readers);
  pthread_rwlock_rdlock(&t->readers);
  pthread_rwlock_unlock(&t->readers);
  pthread_rwlock_unlock(&t->readers);
  pthread_mutex_unlock(&t->lock);
  pthread_mutex_unlock(&t->lock);
}

void tried(pthread_mutex_t *m) {
  if (pthread_mutex_trylock(m) != 0)
    pthread_mutex_lock(m);
  pthread_mutex_unlock(m);
}

int forgotten(struct table *t) {
  if (pthread_mutex_lock(&t->lock) != 0)
    return -2;
  if (work(t) < 0)
    return -1;
  pthread_mutex_unlock(&t->lock);
  return 0;
}

void only_if_shared(struct table *t) {
  if (t->shared) pthread_mutex_lock(&t->lock);
  work(t);
  if (t->shared) pthread_mutex_unlock(&t->lock);
}

struct table *found(struct table *t) {
  pthread_mutex_lock(&t->lock);
  if (t->size > 0)
    return t;
  pthread_mutex_unlock(&t->lock);
  return 0;
}

void blocks(pthread_mutex_t *m, int fd, char *byte) {
  int quick = open("fifo", O_RDONLY | O_NONBLOCK);
  if (quick < 0) return;
  pthread_mutex_lock(m);
  read(quick, byte, 1);
  read(fd, byte, 1);
  pthread_mutex_unlock(m);
  sleep(1);
  close(quick);
}

struct entry { struct table *table; };
void wait_for(struct entry *);

void reread(struct entry *e) {
  pthread_mutex_lock(&e->table->lock);
  wait_for(e);
  pthread_mutex_unlock(&e->table->lock);
}

void cancellable(struct table *t) {
  pthread_mutex_lock(&t->lock);
  pthread_mutex_unlock(&t->lock);
  pthread_cleanup_push((void (*)(void *))pthread_mutex_unlock, &t->lock);
  pthread_mutex_lock(&t->lock);
  work(t);
  pthread_cleanup_pop(1);
}
