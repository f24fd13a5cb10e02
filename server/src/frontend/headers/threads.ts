import { constants, each, includes } from "./writing";

function opaque(name: string, longs: number): string {
  return `typedef struct { long __state[${longs}]; } ${name};`;
}

/** Threads, as C11 and as POSIX have them. */
export const THREAD_HEADERS = {
  "threads.h": `
#include <time.h>
#if __STDC_VERSION__ <= 201710L
#define thread_local _Thread_local
#endif
${constants("ONCE_FLAG_INIT={0} TSS_DTOR_ITERATIONS=4")}
typedef unsigned long thrd_t;
typedef unsigned tss_t;
typedef int (*thrd_start_t)(void *);
typedef void (*tss_dtor_t)(void *);
${opaque("mtx_t", 5)} ${opaque("cnd_t", 6)} ${opaque("once_flag", 1)}
enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout };
enum { mtx_plain, mtx_recursive, mtx_timed };
int thrd_create(thrd_t *, thrd_start_t, void *), thrd_join(thrd_t, int *), thrd_detach(thrd_t), thrd_equal(thrd_t, thrd_t);
int thrd_sleep(const struct timespec *, struct timespec *);
thrd_t thrd_current(void);
void thrd_exit(int) __NORETURN, thrd_yield(void), call_once(once_flag *, void (*)(void));
int mtx_init(mtx_t *, int), mtx_lock(mtx_t *), mtx_trylock(mtx_t *), mtx_unlock(mtx_t *);
int mtx_timedlock(mtx_t *, const struct timespec *), cnd_timedwait(cnd_t *, mtx_t *, const struct timespec *);
int cnd_init(cnd_t *), cnd_signal(cnd_t *), cnd_broadcast(cnd_t *), cnd_wait(cnd_t *, mtx_t *);
int tss_create(tss_t *, tss_dtor_t), tss_set(tss_t, void *);
void mtx_destroy(mtx_t *), cnd_destroy(cnd_t *), tss_delete(tss_t), *tss_get(tss_t);`,

  "sched.h": `
#include <time.h>
struct sched_param { int sched_priority; };
${constants("SCHED_OTHER SCHED_FIFO SCHED_RR")}
int sched_yield(void), sched_get_priority_min(int), sched_get_priority_max(int);`,

  "pthread.h": `
${includes("sched.h")}
typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef int pthread_once_t;
typedef volatile int pthread_spinlock_t;
${constants(`PTHREAD_MUTEX_INITIALIZER={{0}} PTHREAD_COND_INITIALIZER={{0}} PTHREAD_RWLOCK_INITIALIZER={{0}}
  PTHREAD_ONCE_INIT=0 PTHREAD_CREATE_JOINABLE=0 PTHREAD_CREATE_DETACHED PTHREAD_MUTEX_DEFAULT=0 PTHREAD_MUTEX_NORMAL=0
  PTHREAD_MUTEX_RECURSIVE PTHREAD_MUTEX_ERRORCHECK PTHREAD_PROCESS_PRIVATE=0 PTHREAD_PROCESS_SHARED`)}
${each("attr mutexattr condattr rwlockattr barrierattr", (kind) => {
  const type = `pthread_${kind}_t`;
  return `${opaque(type, 7)}\n__NONNULL(1) int pthread_${kind}_init(${type} *), pthread_${kind}_destroy(${type} *);`;
})}
${Object.entries({
  mutex: "lock trylock unlock",
  cond: "signal broadcast",
  rwlock: "rdlock wrlock tryrdlock trywrlock unlock",
  barrier: "wait",
})
  .map(
    ([kind, operations]) => `${opaque(`pthread_${kind}_t`, 5)}
int pthread_${kind}_init(pthread_${kind}_t *, const pthread_${kind}attr_t *${kind === "barrier" ? ", unsigned" : ""}) __NONNULL(1);
${each(`${operations} destroy`, (name) => `int pthread_${kind}_${name}(pthread_${kind}_t *) __NONNULL(1);`)}`,
  )
  .join("\n")}
${each("lock trylock unlock destroy", (name) => `int pthread_spin_${name}(pthread_spinlock_t *) __NONNULL(1);`)}
__NONNULL(1) int pthread_spin_init(pthread_spinlock_t *, int), pthread_mutexattr_settype(pthread_mutexattr_t *, int),
  pthread_attr_setdetachstate(pthread_attr_t *, int), pthread_attr_setstacksize(pthread_attr_t *, size_t),
  pthread_key_create(pthread_key_t *, void (*)(void *));
__NONNULL(1, 2) int pthread_cond_wait(pthread_cond_t *, pthread_mutex_t *), pthread_once(pthread_once_t *, void (*)(void)),
  pthread_cond_timedwait(pthread_cond_t *, pthread_mutex_t *, const struct timespec *),
  pthread_mutex_timedlock(pthread_mutex_t *, const struct timespec *);
int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *) __NONNULL(1, 3);
int pthread_join(pthread_t, void **), pthread_detach(pthread_t), pthread_cancel(pthread_t), pthread_equal(pthread_t, pthread_t);
int pthread_key_delete(pthread_key_t), pthread_setspecific(pthread_key_t, const void *);
pthread_t pthread_self(void) __CONST;
void pthread_exit(void *) __NORETURN, *pthread_getspecific(pthread_key_t);`,

  "semaphore.h": `
#include <sys/types.h>
${opaque("sem_t", 4)}
#define SEM_FAILED ((sem_t *)0)
sem_t *sem_open(const char *, int, ...) __NONNULL(1);
__NONNULL(1) int sem_init(sem_t *, int, unsigned), sem_timedwait(sem_t *, const struct timespec *), sem_getvalue(sem_t *, int *),
  sem_destroy(sem_t *), sem_close(sem_t *), sem_wait(sem_t *), sem_trywait(sem_t *), sem_post(sem_t *), sem_unlink(const char *);`,
};
