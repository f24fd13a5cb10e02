// bugpath: -d deadcode --analyzer-config max-inline-depth=0
// Calls through pointers, where the program shows what they hold.
#include <stdlib.h>

static void *(*obtain)(size_t) = malloc;
static void (*return_block)(void *) = free;

void replace_allocator(void *(*get)(size_t), void (*put)(void *)) {
  obtain = get;
  return_block = put;
}

void a_hook_gives_and_takes(void) { return_block(obtain(8)); }

int a_hook_gives(int early) {
  void *block = obtain(8);
  if (early) return 1; // expected-warning{{leaked}}
  return_block(block);
  return 0;
}

struct codec { char *(*encode)(int); void (*dispose)(char *); void (*inspect)(char *); };

static char *encode_short(int n) { return calloc(1, 2 + (n & 1)); }
static char *encode_long(int n) { return calloc(8, 2 + (n & 1)); }
static void dispose_plainly(char *code) { free(code); }
static void dispose_wiping(char *code) { if (code) *code = 0; free(code); }
static char *last_seen;
static void ignore(char *code) {}
static void retain(char *code) { last_seen = code; }

const struct codec codecs[] = { { encode_short, dispose_plainly, ignore }, { encode_long, dispose_wiping, retain } };

void all_methods_release(const struct codec *codec) { codec->dispose(codec->encode(1)); }

int all_methods_allocate(const struct codec *codec) {
  char *code = codec->encode(1);
  return code != NULL; // expected-warning{{leaked}}
}

void released_by_two_calls(const struct codec *codec) {
  char *code = codec->encode(1);
  codec->dispose(code);
  codec->dispose(code); // expected-warning{{freed}}
}

void one_method_keeps_it(const struct codec *codec) { codec->inspect(codec->encode(1)); }
