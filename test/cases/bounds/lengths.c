// bugpath: -d deadcode -d unix.Malloc
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>
struct peer { char name[16]; char line[64]; int fd; };
const char *state_name(int);
void use(const char *);

void as_index(const char *user) {
  char text[64];
  int n = snprintf(text, sizeof text, "hello %s", user);
  text[n] = '\n'; // expected-warning{{past the end of `text`, which has 64 elements: the length is that of the whole text, which `snprintf` on line 14 may have cut short}}
}
void as_size(int fd, const char *user) {
  char text[64];
  int n = snprintf(text, sizeof text, "hello %s", user);
  if (n > 0) write(fd, text, n); // expected-warning{{`write` may read past the end of `text`}}
}
void appended(const char *key, const char *value) {
  char text[64];
  int n = snprintf(text, sizeof text, "%s=", key);
  snprintf(text + n, sizeof text - n, "%s", value); // expected-warning{{`snprintf` may write past the end of `text + n`}}
}
void appended_for_caller(char *out, size_t size, const char *key, int value) {
  size_t n = 0;
  n += snprintf(out + n, size - n, "%s=", key);
  n += snprintf(out + n, size - n, "%d", value); // expected-warning{{may have cut short}}
}
void ended_for_caller(char *out, size_t size, const char *key) {
  out[snprintf(out, size, "[%s", key)] = ']'; // expected-warning{{may be written past the end of its buffer}}
}
void in_member(struct peer *p, const char *word) {
  int n = snprintf(p->line, sizeof p->line, "%s", word);
  p->line[n] = 0; // expected-warning{{past the end of `p->line`}}
}
void logged(const char *format, va_list list) {
  char text[128];
  int n = vsnprintf(text, sizeof text, format, list);
  if (n >= 0) text[n] = '\n'; // expected-warning{{`vsnprintf` on line}}
}
void copied(const char *from) {
  char to[32];
  strncpy(to, from, sizeof to);
  to[strlen(from)] = 0; // expected-warning{{`strncpy` on line}}
}
struct guest { const char *name; char title[100]; };
void from_members(int fd, struct guest *g) {
  char text[64];
  write(fd, text, snprintf(text, sizeof text, "%s", g->name)); // expected-warning{{may have cut short}}
  write(fd, text, snprintf(text, sizeof text, "%s", g->title)); // expected-warning{{may have cut short}}
}
void one_report_for_a_row(char *out, size_t size, const char *a, const char *b) {
  size_t n = snprintf(out, size, "%s", a);
  n += snprintf(out + n, size - n, "%s", b); // expected-warning{{may have cut short}}
  n += snprintf(out + n, size - n, "%s", a);
}
void goes_on(const char *user) {
  char text[64];
  text[snprintf(text, sizeof text, "%s", user)] = 0; // expected-warning{{may have cut short}}
  text[64] = 0; // expected-warning{{at index 64}}
}
void tested_loosely(const char *a, const char *b) {
  char text[64];
  int n = snprintf(text, sizeof text, "%s/%s", a, b);
  if (n > 64) return;
  text[n] = 0; // expected-warning{{past the end of `text`}}
}

void tested(const char *a, const char *b) {
  char text[64];
  int n = snprintf(text, sizeof text, "%s/%s", a, b);
  if (n < 0 || (size_t)n >= sizeof text) return;
  snprintf(text + n, sizeof text - n, "!");
}
void tested_for_caller(char *out, size_t size, const char *key) {
  int n = snprintf(out, size, "%s", key);
  if ((size_t)n < size) out[n] = 0;
}
void rest_is_tested(char *out, int size, const char *key) {
  int n = snprintf(out, size, "%s", key);
  if (size - n > 0) snprintf(out + n, size - n, "!");
}
void clamped(int fd, const char *a, const char *b) {
  char text[64];
  int n = snprintf(text, sizeof text, "%s%s", a, b);
  write(fd, text, n < 64 ? n : 63);
}
void tested_first(const char *user) { char text[64]; if (strlen(user) < 32) text[snprintf(text, 64, "<%s", user)] = 0; }
void numbers(int a, double b) { char text[64]; text[snprintf(text, 64, "%d %.2f", a, b)] = 0; }
void short_member(struct peer *p) { char text[64]; text[snprintf(text, 64, "<%s>", p->name)] = 0; }
void a_name(int state) { char text[64]; text[snprintf(text, 64, "<%s>", state_name(state))] = 0; }
static const char *const kinds[] = { "file", "folder" };
void from_a_table(int kind) { char text[64]; text[snprintf(text, 64, "<%s>", kinds[kind])] = 0; }
void computed_size(struct guest *g, char *out, size_t size) { out[snprintf(out, size, "%s", g->name)] = 0; }
void precision(const char *s) { char text[64]; text[snprintf(text, 64, "%.20s", s)] = 0; }
static void label(const char *s) { char text[64]; text[snprintf(text, 64, "%s:", s)] = 0; use(text); }
void labels(void) { label("size"); }
char *measured(const char *s) {
  int n = snprintf(NULL, 0, "<%s>", s);
  char *text = malloc(n + 2);
  if (text) text[snprintf(text, n + 1, "<%s>", s)] = '\n';
  return text;
}
char *sized(const char *s) {
  size_t size = strlen(s) + 8;
  char *text = malloc(size);
  if (text) text[snprintf(text, size, "<%s>", s)] = 0;
  return text;
}

char *whole_block(int fd, size_t size) {
  char *data = malloc(size);
  int got = data ? recv(fd, data, size, 0) : -1;
  if (got > 0) data[got] = 0; // expected-warning{{`data[got]` may be written past the end of the heap block: its limit is one too high}}
  return data;
}
void whole_array(FILE *in) {
  char data[32];
  data[fread(data, 1, sizeof data, in)] = 0; // expected-warning{{at index 32}}
}
void failed(int fd) {
  char data[32];
  data[read(fd, data, 31)] = 0; // expected-warning{{before the start of `data`, which has 32 elements: the index is -1 if the call that gave it failed}}
}
void smaller_buffer(int fd) {
  char packet[512], name[32];
  ssize_t got = read(fd, packet, sizeof packet);
  if (got > 0) memcpy(name, packet, got); // expected-warning{{`memcpy` may write past the end of `name`, which has room for 32 bytes: the length is that of input}}
}
void long_line(FILE *in) {
  char line[512], name[32];
  if (fgets(line, sizeof line, in)) memcpy(name, line, strlen(line)); // expected-warning{{the length is that of input}}
}

char *room_for_the_end(int fd, size_t size) {
  char *data = malloc(size + 1);
  ssize_t got = data ? read(fd, data, size) : -1;
  if (got >= 0) data[got] = 0;
  return data;
}
char *full_is_refused(const char *link, size_t size) {
  char *data = malloc(size);
  ssize_t got = data ? readlink(link, data, size) : -1;
  if (got >= 0 && (size_t)got != size) data[got] = 0;
  return data;
}
void fits(int fd) {
  char packet[512], name[32];
  ssize_t got = read(fd, packet, sizeof packet);
  if (got > 0 && got <= 32) memcpy(name, packet, got);
}
int block_of_that_length(FILE *in) {
  char line[512];
  char *copy = fgets(line, sizeof line, in) ? strdup(line) : NULL;
  return copy ? copy[1] : 0;
}
