void fill(int *);

void run(int n) {
  if (n <= 0) {
    int items[n];
    fill(items);
  }
}
