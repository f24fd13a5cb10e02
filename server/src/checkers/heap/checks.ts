/** The checks of the heap family, as users see them. */
import { defineCheck } from "../../engine/checker";

export const mallocCheck = defineCheck({
  name: "unix.Malloc",
  summary: "Memory that is leaked, freed twice, used after it was freed, or freed although it is not a heap block.",
  doc: `A report carries the exact CWE: 401 for a leak, 415 for a double free, 416 for a use after free, 590 for freeing what is
not on the heap, 761 for freeing the middle of a block, and 131 for using a block of no bytes. A leak is reported where
the last pointer is lost, unless the path ends in \`exit\` or \`abort\`. \`p = realloc(p, n)\` leaks if the program goes on
after a failure.

The allocators of ISO C, POSIX, glibc, GLib and the Linux kernel are known. Describe your own with the attributes
\`ownership_returns\`, \`ownership_takes\`, \`ownership_holds\` and \`malloc(deallocator)\`, or under \`functions\` in the
settings.`,
  cwe: 416,
  cert: ["MEM30-C", "MEM31-C", "MEM34-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: {
    faulty: `#include <stdlib.h>
struct node { struct node *next; };
void clear(struct node *head) {
  for (struct node *n = head; n; n = n->next)
    free(n);
}
`,
    repaired: `#include <stdlib.h>
struct node { struct node *next; };
void clear(struct node *head) {
  for (struct node *n = head, *next; n; n = next) {
    next = n->next;
    free(n);
  }
}
`,
  },
});

const POOL = `#include <stdlib.h>
void pool_put(void *);
__attribute__((malloc(pool_put))) void *pool_get(void);
`;

export const mismatchCheck = defineCheck({
  name: "unix.MismatchedDeallocator",
  summary: "Memory is released by a function that does not belong to its allocator.",
  cwe: 762,
  cert: ["MEM34-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty: `${POOL}void touch(void) {
  free(pool_get());
}
`,
    repaired: `${POOL}void touch(void) {
  pool_put(pool_get());
}
`,
  },
});

export const zeroSizeCheck = defineCheck({
  name: "optin.portability.UnixAPI",
  summary: "An allocation of zero bytes, whose result differs between C libraries.",
  cwe: 687,
  cert: ["MEM04-C"],
  severity: "medium",
  profiles: ["portability", "extreme"],
  example: {
    faulty: `#include <stdlib.h>
char *room(size_t n) {
  return n > 0 ? calloc(n, 1) : malloc(n);
}
`,
    repaired: `#include <stdlib.h>
char *room(size_t n) {
  return n > 0 ? calloc(n, 1) : NULL;
}
`,
  },
});

export const taintedSizeCheck = defineCheck({
  name: "optin.taint.TaintedAlloc",
  summary: "The size of an allocation comes from input and has no upper bound.",
  doc: "A size counts as bounded once it is known to be below a quarter of `SIZE_MAX`.",
  cwe: 789,
  cert: ["INT04-C"],
  severity: "medium",
  profiles: ["sensitive", "security"],
  example: {
    faulty: `#include <stdio.h>
#include <stdlib.h>
char *room(void) {
  size_t n;
  if (scanf("%zu", &n) != 1)
    return NULL;
  return malloc(n);
}
`,
    repaired: `#include <stdio.h>
#include <stdlib.h>
char *room(void) {
  size_t n;
  if (scanf("%zu", &n) != 1 || n > 4096)
    return NULL;
  return malloc(n);
}
`,
  },
});
