int vfork(void);
int fork(void);
_Noreturn void _exit(int);

void start(void) {
  if (vfork() == 0) _exit(0);
}
