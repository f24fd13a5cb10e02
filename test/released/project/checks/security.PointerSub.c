char a[8], b[8];

long used(void) {
  char *end = a + 4;
  return end - b;
}
