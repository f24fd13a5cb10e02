int get(int *p) {
  if (!p) {
    int zero = 0;
    p = &zero;
  }
  return *p;
}
