functions:
  pool_get: { result: orNull(allocated(2)), args: [any, any], family: pool }
  pool_grow: { result: orNull(allocated(3)), args: [any, released, any], family: pool }
  pool_put: { args: [any, released], family: pool }
  xmalloc: { result: allocated(1), args: [any] }
  xfree: { like: free }
