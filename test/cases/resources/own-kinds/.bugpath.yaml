resources:
  timer: { handle: integer }
  cursor: { noun: database cursor }
  gate: lock
  use_count: count
functions:
  timer_start: { args: [any], result: orMinusOne(acquired(timer)) }
  timer_read: { args: [uses(timer)] }
  timer_stop: { args: [releases(timer)] }
  cursor_open: { args: [string, receives(cursor)], result: status }
  cursor_next: { args: [uses(cursor)] }
  cursor_close: { args: [releases(cursor)] }
  gate_enter: { args: [takes(gate)] }
  gate_try: { args: [tries(takes(gate))] }
  gate_leave: { args: [gives(gate)] }
  pin: { args: [takes(use_count)] }
  unpin: { args: [gives(use_count)] }
  shut: { like: fclose }
