int pick(int *table, int ready) {
  int n;
  if (ready) n = 1;
  *table = n;
  return 0;
}
