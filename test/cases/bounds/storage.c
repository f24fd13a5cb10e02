// bugpath: -d deadcode -d unix.Malloc -d unix.MallocSizeof -e optin.portability.UnderalignedStorage
#include <stdlib.h>
struct point { int x, y; };
struct text { int length; char data[100]; };
struct frame { long id; struct { short kind; char small[6]; char large[16]; } slots[2]; int end; };
struct base { long kind; };
struct derived { struct base base; long more; };
void use(void *);

void heap(void) { struct point *p = malloc(6); use(p); } // expected-warning{{The heap block has only 6 bytes, but is used as `struct point`, which takes 8}}
void short_tail(void) { struct text *t = malloc(sizeof(int) + 10); use(t); }
void scalar(void) { short n; use((long *)&n); } // expected-warning{{`n` has only 2 bytes}}
void near_end(void) { int a[4]; use((struct point *)&a[3]); } // expected-warning{{only 4 bytes from there on}}
void nested(struct frame *f) { use((struct point *)f->slots[1].small); } // expected-warning{{`f->slots[1].small` has only 6 bytes}}
void downcast(struct derived *d) { use((struct derived *)&d->base); }

void odd(void) { _Alignas(8) char a[32]; use((struct point *)&a[3]); } // expected-warning{{Byte 3 of `a` is used as `struct point`, which must be aligned to 4 bytes}}
void odd_member(void) { struct frame f; use((int *)&f.slots[1].large[2]); } // expected-warning{{Byte 42 of `f`}}
void even(int i) { _Alignas(8) char a[32]; use((struct point *)&a[4 * i]); }
void bytes(void) { char a[32]; use((struct point *)a); } // expected-warning{{`a` is aligned to only 1 byte}}

struct link { struct link *next; int value; };
void sentinel(void) { struct link *head = 0; use((struct link *)&head); }
void other_view(void) { struct base b; use((struct derived *)&b); }
