int status(void) {
  int *port = (int *)0x40021000;
  return *port;
}
