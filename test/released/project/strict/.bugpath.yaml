checks:
  - -security.ArrayBound
  - alpha.unix.PthreadLock
  - optin.portability.UnixAPI
  - optin.taint.TaintedAlloc
  - unix.UncheckedNull
  - security.insecureAPI.DeprecatedOrUnsafeBufferHandling
checkerConfig:
  alpha.unix.PthreadLock:UnlockOrder: true
  unix.Stream:Pedantic: true
