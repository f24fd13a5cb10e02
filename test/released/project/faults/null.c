struct node { int value; struct node *next; int items[4]; };
__attribute__((nonnull(2))) void join(int *maybe, int *surely);

int tested(struct node *n) {
  if (n) return 0;
  return n->value;
}

void indexed(int i) {
  int *p = 0;
  p[i] = 1;
}

int member_array(struct node *n, int i) {
  return n ? 0 : n->items[i];
}

int through_member_address(void) {
  struct node *n = 0;
  struct node **link = &n->next;
  return *link != 0;
}

unsigned long old_offsetof(void) { return (unsigned long)&((struct node *)0)->items[1]; }
int parameter_is_not_null(struct node *n) { return n->next->value; }

int uninitialized(void) {
  struct node *n;
  return n->value;
}

void callback(void (*run)(void)) {
  if (!run) run();
}

void attribute(int *p) {
  join(0, p);
  join(p, 0);
}

int fixed(void) {
  *(volatile int *)0x40001000 = 1;
  return *(int *)0x40001000;
}

char *moved(char *p, int n) {
  if (p) return p;
  if (n == 0) return p + n;
  return p + n;
}

long distance(char *end) {
  char text[4], *start = 0;
  if (!end) return end - start;
  return text - start;
}

int late(struct node *n) {
  int value = n->value;
  if (n == 0) return -1;
  return value;
}

#define RELEASE(p) do { if (p) (p)->value = 0; } while (0)
int not_late(struct node *n, struct node *m, int flag) {
  int sum = n->value;
  RELEASE(n);
  for (; n; n = n->next) sum++;
  if (flag) sum += m->value;
  return m ? sum : 0;
}

#define SEGMENT __attribute__((address_space(256)))
int at_segment_start(void) {
  struct node SEGMENT *n = 0;
  return n->value + n->items[1];
}

void volatile_null(void) { *(volatile int *)0 = 0; }
