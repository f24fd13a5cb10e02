int pick(int *table, int ready) {
  int n;
  if (ready) n = 1;
  return n + 1;
}
