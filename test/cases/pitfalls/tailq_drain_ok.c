// bugpath: -d deadcode
// expected-no-diagnostics
#include <stdlib.h>
#include <sys/queue.h>
struct job { unsigned cost; TAILQ_ENTRY(job) link; };
TAILQ_HEAD(jobs, job);
/* q is a well-formed queue of heap-allocated jobs. */
unsigned discard_all(struct jobs *q) {
  unsigned saved = 0;
  struct job *j;
  while ((j = TAILQ_FIRST(q)) != NULL) {
    saved += j->cost;
    TAILQ_REMOVE(q, j, link);
    free(j);
  }
  return saved;
}
