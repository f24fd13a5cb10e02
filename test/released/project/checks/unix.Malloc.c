#include <stdlib.h>
struct node { struct node *next; };
void clear(struct node *head) {
  for (struct node *n = head; n; n = n->next)
    free(n);
}
