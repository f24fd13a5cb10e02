/** The checks on locks, as users see them. */
import { defineCheck } from "../../engine/checker";

function lockExample(header: string, type: string, prefix: string) {
  const program = (early: string) => `#include <${header}>
static ${type} lock;
static int stock;
int take(void) {
  ${prefix}_lock(&lock);
  if (stock == 0) {${early}
    return -1;
  }
  stock--;
  ${prefix}_unlock(&lock);
  return 0;
}
void put(void) { stock++; }
`;
  return { faulty: program(""), repaired: program(`\n    ${prefix}_unlock(&lock);`) };
}

const common = {
  doc: `Reported are a lock that is taken twice (CWE 764) or released twice (765), one that is used after it was destroyed,
destroyed or initialized while it is held, or initialized twice, and one that is still held at a return although the
function releases it on other paths (667).`,
  cwe: 667,
  severity: "medium",
  profiles: ["default"],
  options: {
    UnlockOrder: {
      type: "boolean",
      default: false,
      summary: "Also report locks that are not released in the reverse of the order in which they were taken.",
    },
  },
} as const;

export const pthreadLockCheck = defineCheck({
  ...common,
  name: "alpha.unix.PthreadLock",
  summary: "Misuse of a POSIX mutex, read-write lock or spin lock.",
  cert: ["POS48-C"],
  example: lockExample("pthread.h", "pthread_mutex_t", "pthread_mutex"),
});

export const c11LockCheck = defineCheck({
  ...common,
  name: "alpha.core.C11Lock",
  summary: "Misuse of a C11 `mtx_t`.",
  cert: ["CON31-C"],
  example: lockExample("threads.h", "mtx_t", "mtx"),
});

export const blockingCheck = defineCheck({
  name: "unix.BlockInCriticalSection",
  aliases: ["alpha.unix.BlockInCriticalSection"],
  summary: "A call that may block for long is made while a mutex is held.",
  doc: "A read from a descriptor that was opened with `O_NONBLOCK`, and `recv` with `MSG_DONTWAIT`, do not block.",
  cwe: 667,
  cert: ["POS52-C", "CON05-C"],
  severity: "low",
  profiles: ["sensitive"],
  example: {
    faulty: `#include <pthread.h>
#include <unistd.h>
void tick(pthread_mutex_t *lock, int *count) {
  pthread_mutex_lock(lock);
  ++*count;
  sleep(1);
  pthread_mutex_unlock(lock);
}
`,
    repaired: `#include <pthread.h>
#include <unistd.h>
void tick(pthread_mutex_t *lock, int *count) {
  pthread_mutex_lock(lock);
  ++*count;
  pthread_mutex_unlock(lock);
  sleep(1);
}
`,
  },
});
