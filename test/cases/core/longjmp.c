// bugpath: -d deadcode -d unix.Malloc
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
extern jmp_buf failure;
void work(void);
void fill(char **);
static int square(int n) { return n * n; }

int in_handler(void) {
  char *text = NULL;
  if (setjmp(failure)) {
    free(text); // expected-warning{{`text` has no reliable value after a `longjmp`: it changes after `setjmp`, and is not volatile}}
    return -1;
  }
  text = malloc(8);
  work();
  free(text);
  return 0;
}
int after_both_arms(void) {
  int stage = 0;
  if (setjmp(failure) == 0) { stage = 1; work(); stage = 2; }
  return stage; // expected-warning{{`stage` has no reliable value}}
}
int parameter(int left) {
  switch (setjmp(failure)) {
  case 0: while (left-- > 0) work(); return 0;
  default: return left; // expected-warning{{`left` has no reliable value}}
  }
}
int tries_again(void) {
  int tries = 0;
  setjmp(failure);
  if (++tries > 3) return -1; // expected-warning{{`tries` has no reliable value}}
  work();
  return 0;
}
void each_round(int n) {
  for (int i = 0; i < n; i++) {
    char *line = NULL;
    if (setjmp(failure)) { free(line); continue; } // expected-warning{{`line` has no reliable value}}
    line = malloc(8);
    work();
    free(line);
  }
}
struct job { char *text; volatile int stage; };
int member(void) {
  struct job job = { 0 };
  if (setjmp(failure)) { free(job.text); return job.stage; } // expected-warning{{`job.text` has no reliable value}}
  job.text = malloc(8);
  job.stage = 1;
  work();
  return 0;
}

void show(struct job *);
int lent(void) { struct job job = { 0 }; if (setjmp(failure)) { free(job.text); return 1; } job.text = malloc(8); show(&job); return 0; }
int is_volatile(void) { volatile int n = 0; if (setjmp(failure)) return n; n = 1; work(); return 0; }
int set_before(int n) { n++; if (setjmp(failure)) return n; work(); return 0; }
int set_again(void) { int rc = 0; if (setjmp(failure)) { rc = -1; return rc; } rc = 1; work(); return rc; }
int no_jump_follows(const char *s) { int n = 0; if (setjmp(failure)) return n; work(); n = 1; return square(n) + strlen(s); }
int in_memory(void) { char *p = NULL; if (setjmp(failure)) { free(p); return 1; } fill(&p); work(); return 0; }
int after_the_guard(void) { int n = 0; if (!setjmp(failure)) work(); n++; work(); return n; }
int kept_result(void) { int code = setjmp(failure); if (code) return code; work(); return 0; }

struct handler { struct handler *outer; jmp_buf buffer; };
struct machine { struct handler *top; };
extern jmp_buf *landing;
int risky(void);

int leaves_global(void) {
  jmp_buf here, *outer = landing;
  landing = &here;
  if (setjmp(here) == 0 && risky() < 0) return -1; // expected-warning{{The global variable `landing` still holds the address of the local `here`}}
  landing = outer;
  return 0;
}
int leaves_member(struct machine *m) {
  struct handler h = { m->top };
  m->top = &h;
  if (!setjmp(h.buffer)) {
    if (risky()) return 1; // expected-warning{{`m->top` still holds the address of the local `h` when `leaves_member` returns}}
  }
  m->top = h.outer;
  return 0;
}
static void push(struct machine *m, struct handler *h) { h->outer = m->top; m->top = h; }
static void pop(struct machine *m) { m->top = m->top->outer; }
int through_functions(struct machine *m) {
  struct handler h;
  push(m, &h);
  if (setjmp(h.buffer)) return -1;
  if (risky()) return 1; // expected-warning{{still holds the address of the local `h`}}
  pop(m);
  return 0;
}
int unlinks_always(struct machine *m) {
  struct handler h;
  push(m, &h);
  if (setjmp(h.buffer)) return -1;
  if (risky()) { pop(m); return 1; }
  m->top = h.outer;
  return 0;
}
void finish(struct machine *);
int unlinked_out_of_sight(struct machine *m) {
  struct handler h = { m->top };
  m->top = &h;
  if (!setjmp(h.buffer)) risky();
  finish(m);
  return 0;
}
