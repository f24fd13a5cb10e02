struct list { int size; };

int size(struct list *list) {
  int n = list->size;
  if (!list) return 0;
  return n;
}
