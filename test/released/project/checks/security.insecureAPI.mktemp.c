char *mktemp(char *);
int mkstemp(char *);
int creat(const char *, unsigned);

int scratch(char *name) {
  return creat(mktemp(name), 0600);
}
