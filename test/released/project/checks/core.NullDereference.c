int first(int *items) {
  if (!items) return items[0];
  return 0;
}
