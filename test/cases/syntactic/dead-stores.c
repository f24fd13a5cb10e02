// bugpath: -d default -e deadcode.DeadStores
#include <setjmp.h>
#include <stddef.h>

#define ASSERT(condition) ((void)0)
#define LOG(value) do { if (0) use(value); } while (0)
#define CLEAR(variable) variable = 0

struct pair { int a, b; };
int next(void);
void use(int);
void keep(int *);
struct pair make(void);
_Noreturn void stop(void);
extern const int limit;
extern struct pair origin;

int overwritten(void) {
  int x = next(); // expected-warning{{The initial value of `x` is never read}}
  x = next();     // expected-warning{{The value stored in `x` is never read}}
  x = next();
  return x;
}

void last_stores(int n, char *p) {
  n += 2; // expected-warning{{`n` is never read}}
  p++;
}

int nested(void) {
  int x;
  if ((x = next()) > 0) return 1; // expected-warning{{used here, but never read from `x`}}
  for (x = 0, x = 1; x < 3; x++) use(0); // expected-warning{{The value stored in `x`}}
  return x++; // expected-warning{{`x` is never read}}
}

void before_an_exit(int n) {
  if (n) {
    n = next(); // expected-warning{{`n` is never read}}
    stop();
  }
  use(n);
}

int whole_struct(void) {
  struct pair p;
  p = make(); // expected-warning{{`p` is never read}}
  p = make();
  p.a = 1;
  return p.b;
}

void read_in_a_later_round(void) {
  int previous = next();
  while (next()) {
    use(previous);
    previous = next();
  }
}

void defensive(int parameter, char *pointer) {
  int zero = 0, copy = parameter, constant = limit, sum = 2 * 3 + 1;
  const char *text = "none";
  int *member = &origin.b;
  struct pair empty = {0};
  pointer = NULL;
  parameter = parameter;
}

void deliberate(void) {
  volatile int seen = next();
  int marked __attribute__((unused)) = next();
  int voided = next();
  int shared = next();
  int cleared;
  (void)voided;
  keep(&shared);
  shared = 1;
  CLEAR(cleared);
}

void used_in_other_builds(void) {
  int asserted = next();
  int logged = next();
  int traced = next();
  int mentioned = next(); // expected-warning{{`mentioned` is never read}}
  ASSERT(asserted == 0);
  LOG(logged);
#ifdef TRACE
  use(traced);
#endif
  /* mentioned */
}

void second_return(jmp_buf buffer) {
  int stage = 0;
  if (setjmp(buffer)) use(stage);
  stage = next();
  next();
}
