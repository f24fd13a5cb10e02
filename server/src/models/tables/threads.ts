/** POSIX and C11 threads. */
import type { Argument, Row, Rows } from "../model";
import {
  any,
  destroys,
  errorNumber,
  gives,
  initializes,
  kept,
  never,
  object,
  optional,
  out,
  partly,
  shares,
  status,
  takes,
  tries,
  within,
} from "../words";

/** Other threads run meanwhile, and may write to all that is shared. */
const waits = { callsBack: true } as const;

const locks = (...args: Argument[]): Row => ({ args, result: errorNumber });

// prettier-ignore
export const THREADS: Rows = {
  pthread_create: { args: [out, any, object, kept], result: errorNumber, ...waits },
  thrd_create: { args: [out, object, kept], ...waits },
  "pthread_join thrd_join": { args: [any, optional(out)], result: errorNumber, ...waits },
  "pthread_detach pthread_cancel thrd_detach": { args: [any], result: errorNumber },
  pthread_exit: { args: [kept], result: never },
  "pthread_self thrd_current": { args: [] },
  "pthread_equal thrd_equal": { args: [any, any] },
  "pthread_once call_once": { args: [out, object], traits: ["runsOnce"], ...waits },
  "pthread_key_create tss_create": { args: [out, any], result: errorNumber },
  "pthread_setspecific tss_set": { args: [any, kept], result: errorNumber },
  "pthread_getspecific tss_get pthread_key_delete": { args: [any] },

  "pthread_attr_init pthread_mutexattr_init pthread_condattr_init cnd_init": { args: [out], result: errorNumber },
  "pthread_attr_destroy pthread_mutexattr_destroy pthread_condattr_destroy": { args: [object], result: errorNumber },
  "pthread_attr_setstacksize pthread_attr_setguardsize pthread_attr_setdetachstate pthread_mutexattr_settype": { args: [object, any], result: errorNumber },
  "pthread_attr_getstacksize pthread_attr_getguardsize": { args: [object, out], result: errorNumber },
  pthread_cond_init: { args: [out, any], result: errorNumber },

  pthread_mutex_init: { ...locks(initializes("lock"), any), traits: ["mayMakeRecursive"] },
  pthread_rwlock_init: locks(initializes("lock"), any),
  "pthread_mutex_lock pthread_rwlock_wrlock": locks(takes("lock")),
  pthread_mutex_trylock: locks(tries(takes("lock"))),
  pthread_rwlock_rdlock: locks(shares("lock")),
  "pthread_mutex_unlock pthread_rwlock_unlock": locks(gives("lock")),
  "pthread_mutex_destroy pthread_rwlock_destroy": locks(destroys("lock")),
  pthread_spin_init: partly(locks(initializes("lock"))),
  pthread_spin_lock: partly(locks(takes("lock"))),
  "pthread_mutex_timedlock pthread_rwlock_trywrlock pthread_rwlock_timedwrlock pthread_spin_trylock": partly(locks(tries(takes("lock")))),
  "pthread_rwlock_tryrdlock pthread_rwlock_timedrdlock": partly(locks(tries(shares("lock")))),
  pthread_spin_unlock: partly(locks(gives("lock"))),
  pthread_spin_destroy: partly(locks(destroys("lock"))),
  mtx_init: { ...locks(initializes("mtx"), any), traits: ["mayMakeRecursive"] },
  mtx_lock: partly(locks(takes("mtx"))),
  "mtx_trylock mtx_timedlock": partly(locks(tries(takes("mtx")))),
  mtx_unlock: partly(locks(gives("mtx"))),
  mtx_destroy: partly({ args: [destroys("mtx")] }),

  "pthread_cond_signal pthread_cond_broadcast pthread_cond_destroy cnd_signal cnd_broadcast": { args: [object], result: errorNumber },
  // What a condition guards usually lies beside it.
  "pthread_cond_wait cnd_wait": { args: [{ ...object, isKept: true }, object], result: errorNumber, ...waits },
  "pthread_cond_timedwait cnd_timedwait": { args: [{ ...object, isKept: true }, object, object], result: errorNumber, ...waits },

  sem_init: { args: [out, any, within(0, 0x7fffffff)], result: status },
  "sem_wait sem_trywait": { args: [{ ...object, isKept: true }], result: status, ...waits },
  "sem_post sem_destroy": { args: [object], result: status },
};
