// bugpath: -d deadcode
// expected-no-diagnostics
struct conf { int cached; };
void trace(const char *fmt, ...); /* only prints its arguments */
int lookup(const struct conf *c) {
  int hits;
  if (c->cached)
    hits = 1;
  trace("conf %p", (const void *)c);
  if (c->cached)
    return hits;
  return 0;
}
