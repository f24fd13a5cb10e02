version: 1
checks: [optin.taint, unix.UncheckedNull, debug.ExprInspection, -deadcode]
functions:
  # The keys.
  die: noreturn
  my_free: { like: free }
  my_copy: { like: strcpy }
  sure_malloc: { like: malloc, result: allocated(1) }
  arena_take: { like: malloc, family: arena }
  arena_give: { like: free, family: arena }
  pool_take: { args: [any, any], result: orNull(zeroed(2)), family: pool }
  pool_give: { args: [any, released], family: pool }
  first_only: { args: [any] }
  has_body: { result: "between(5, 5)" }

  # The arguments.
  a_any: { args: [any] }
  a_object: { args: [object] }
  a_string: { args: [string] }
  a_string_up_to: { args: [stringUpTo(2), any] }
  a_reads: { args: [reads(2), any] }
  a_writes: { args: [writes(2), any] }
  a_buffer: { args: [buffer(2), any] }
  a_string_buffer: { args: [stringBuffer(2), any] }
  a_out: { args: [out] }
  a_in_out: { args: [inOut] }
  a_kept: { args: [kept] }
  a_released: { args: [released] }
  a_command: { args: [command] }
  a_format: { args: [format] }
  a_descriptor: { args: [descriptor] }
  a_non_negative: { args: [nonNegative] }
  a_within: { args: ["within(1, 9)"] }
  a_optional: { args: [optional(string)] }
  a_input: { args: [input(buffer(2)), any] }
  a_wide: { args: [wide(writes(2)), any] }

  # The sizes.
  s_product: { args: ["writes(product(2, 3))", any, any] }
  s_fixed: { args: [writes(fixed(26))] }
  s_elements: { args: [writes(elements(2)), any] }
  s_stored_at: { args: [buffer(storedAt(2)), inOut] }
  s_unknown: { args: [writes(unknownSize)] }

  # The results.
  r_unknown: { args: [], result: unknown }
  r_never: { result: never }
  r_between: { result: "between(2, 4)" }
  r_at_least: { result: atLeast(3) }
  r_up_to: { args: [any], result: upTo(1) }
  r_argument: { args: [any, any], result: argument(2) }
  r_address: { result: address }
  r_allocated: { args: [any, any], result: "allocated(1, 2)" }
  r_unsized: { result: allocated() }
  r_zeroed: { args: [any], result: zeroed(1) }
  r_resized: { args: [released, any], result: orNull(allocated(2)) }
  r_or_null: { args: [any], result: orNull(allocated(1)) }
  r_found: { result: orNull(address) }
  r_or_minus_one: { result: orMinusOne(atLeast(0)) }
  r_status: { result: status }
  r_or_nothing: { result: orNothing(address) }
  r_untrusted: { result: "untrusted(between(0, 9))" }
  r_random: { result: "random(between(0, 9))" }
  r_derived: { args: [any], result: derived(unknown) }
  r_pure: { args: [any], result: pure(unknown) }
