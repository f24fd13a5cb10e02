functions:
  die: noreturn
  must_allocate: { result: allocated(1) }
  pool_take: { args: [any, any], result: orNull(zeroed(2)), family: pool }
  pool_give: { args: [any, released], family: pool }
  copy_bytes: { like: memcpy }
  receive: { args: [descriptor, input(buffer(3)), any], result: orMinusOne(upTo(3)) }
  run: { args: [command] }
  set_level:
    args:
      - within(1, 9)
