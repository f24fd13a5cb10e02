void show(int);

void run(int ready) {
  int n;
  if (ready) n = 1;
  show(n);
}
