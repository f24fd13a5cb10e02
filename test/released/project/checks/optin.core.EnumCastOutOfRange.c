enum level { LOW, HIGH };

enum level top(void) {
  int n = 2;
  return (enum level)n;
}
