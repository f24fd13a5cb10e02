checks: [-deadcode, alpha.unix.PthreadLock, alpha.core.C11Lock, unix.BlockInCriticalSection]
