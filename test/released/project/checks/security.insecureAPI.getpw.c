int getpw(unsigned, char *);
struct passwd *getpwuid(unsigned);

int exists(unsigned user) {
  char entry[256];
  return getpw(user, entry) == 0;
}
