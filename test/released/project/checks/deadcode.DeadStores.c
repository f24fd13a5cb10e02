int step(void);

int run(void) {
  int status = step();
  status = step();
  return status;
}
