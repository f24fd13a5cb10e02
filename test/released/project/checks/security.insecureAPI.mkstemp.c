int mkstemp(char *);

int scratch(void) {
  return mkstemp("/tmp/logXX");
}
