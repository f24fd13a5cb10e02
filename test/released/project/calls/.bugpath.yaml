checks: [alpha.unix.PthreadLock]
