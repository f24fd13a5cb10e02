int setuid(unsigned);
_Noreturn void abort(void);

void become(unsigned user) {
  setuid(user);
}
