// bugpath: -d default -e unix.FormatArguments -e security.NonLiteralFormat
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

void say(int level, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *gettext(const char *);

void printing(int i, long l, double d, const char *s, const wchar_t *w, uint64_t u) {
  printf("%d %u %c %hhx %ld %zu %f %s %ls %p %% %m %" PRIu64, i, i, 'x', i, l, sizeof i, 1.0f, s, w, s, u);
  printf("%*.*s %5.2f", i, i, s, d);
  printf("%2$s %1$d", i, s);
  printf("%s", i); // expected-warning{{`%s` takes a string, but `i` has type `int`}}
  printf("%d", l); // expected-warning{{`%d` takes an integer of 4 bytes, but `l` has type `long`}}
  printf("%f", i); // expected-warning{{takes a `double`}}
  printf("%*d", d, i); // expected-warning{{The `*` of `%*d` takes an `int`}}
  wprintf(L"%s", w); // expected-warning{{takes a string}}
  say(1, "%d and %d", i); // expected-warning{{The format takes 2 arguments, but `say` is given 1}}
  say(1, "%d", i, l); // expected-warning{{The format takes 1 argument, but `say` is given 2}}
  say(1, "%d %Q", i, l);
}

void scanning(const char *text, int i, double d, const int *fixed) {
  char word[8];
  sscanf(text, "%d %lf %7s %*d %7[^]x]", &i, &d, word, word);
  sscanf(text, "%d", i); // expected-warning{{takes a pointer to an integer of 4 bytes}}
  sscanf(text, "%f", &d); // expected-warning{{takes a pointer to a `float`}}
  sscanf(text, "%d", fixed); // expected-warning{{writes through its argument}}
}

static const char banner[] = "hello\n";

void not_literal(const char *text, int brief) {
  const char *chosen = brief ? "a" : "b";
  char built[8];
  strcpy(built, "fixed");
  printf(text); // expected-warning{{`text` is the format of `printf`}}
  say(1, text + 1); // expected-warning{{`text + 1` is the format of `say`}}
  printf(text, brief);
  printf(banner);
  printf(chosen);
  printf(built);
  printf(gettext("hello"));
}
