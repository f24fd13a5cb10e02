__attribute__((nonnull)) void greet(const char *name);

void run(const char *name) {
  if (!name) greet(name);
}
