// bugpath: -e optin.taint -e unix.UncheckedNull -d deadcode -d security.insecureAPI
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>
#include <wchar.h>

int main(int argc, char **argv, char **envp) {
  char text[16];
  if (argc == 2)
    return system(argv[1]); // expected-warning{{`argv[1]` holds input from outside, and `system` runs it}}
  if (argc == 3)
    return printf(envp[0], 1); // expected-warning{{uses it as a format string}}
  strcpy(text, argv[0]);       // expected-warning{{can make `strcpy` write past the end of `text`}}
}

void through_formatting(void) {
  char command[128];
  const char *home = getenv("HOME");
  snprintf(command, sizeof command, "ls %s", home ? home : "/");
  system(command); // expected-warning{{holds input from outside}}
}

void through_concatenation(int socket) {
  char name[32] = "", command[64] = "cat ";
  if (recv(socket, name, sizeof name - 1, 0) <= 0)
    return;
  strcat(command, name);
  execl("/bin/sh", "sh", "-c", command, NULL); // expected-warning{{`command` holds input from outside}}
}

void in_a_vector(void) {
  char *words[] = {"sh", "-c", getenv("TASK"), NULL};
  execv("/bin/sh", words); // expected-warning{{`words` holds input from outside}}
}

void overwritten(void) {
  char line[32];
  if (!fgets(line, sizeof line, stdin))
    return;
  printf("%s", line);
  strcpy(line, "ls");
  system(line);
}

static void say(const wchar_t *format, ...) {
  va_list list;
  va_start(list, format);
  vwprintf(format, list); // expected-warning{{format string}}
  va_end(list);
}

void through_a_wrapper(void) {
  wchar_t line[32];
  if (fgetws(line, 32, stdin))
    say(line);
}

void sizes(char *to, const char *from) {
  char text[16];
  unsigned size;
  if (scanf("%u", &size) != 1)
    return;
  if (size <= sizeof text)
    memcpy(text, from, size);
  else if (size < 100)
    memcpy(text, from, size - 8); // expected-warning{{can make `memcpy` write past the end of `text`}}
}

void unlimited(char *to, const char *from, const char *digits) {
  memcpy(to, from, atoi(digits));
  char *setting = getenv("SIZE");
  if (setting)
    memcpy(to, from, atol(setting)); // expected-warning{{input from outside that nothing limits}}
}

void measured(char *to) {
  char text[16];
  const char *name = getenv("USER");
  if (!name)
    return;
  memcpy(to, name, strlen(name));
  if (strlen(name) < sizeof text)
    strcpy(text, name);
}

void word_without_width(void) {
  char word[16];
  scanf("%s", word); // expected-warning{{can make `scanf` write past the end of `word`}}
}

void negative_size(const char *from) {
  char text[16];
  int size;
  if (scanf("%d", &size) == 1 && size < 16)
    memcpy(text, from, size); // expected-warning{{with a negative size}}
}

void not_terminated(const char *fallback) {
  char name[8];
  const char *user = getenv("USER");
  strncpy(name, user ? user : fallback, sizeof name);
  puts(name); // expected-warning{{can make `puts` read past the end of `name`}}
}

void second_word(void) {
  char line[64], *word;
  if (fgets(line, sizeof line, stdin) && strtok(line, " ") && (word = strtok(NULL, " ")))
    system(word); // expected-warning{{holds input from outside}}
}

void allowed_word(void) {
  char line[64];
  if (fgets(line, sizeof line, stdin) && strcmp(line, "ls") == 0)
    system(line);
}

void scattered(int fd) {
  char line[32] = "";
  struct iovec vector = {line, sizeof line - 1};
  if (readv(fd, &vector, 1) > 0)
    system(line); // expected-warning{{holds input from outside}}
}

size_t unset_variable(void) {
  size_t length = getenv("A") ? strlen(getenv("A")) : 0;
  return length + strlen(getenv("B")); // expected-warning{{without a check}}
}

int mixed_bits(void) {
  int divisor = rand() ^ (rand() << 1);
  return divisor != 0 ? 100 / divisor : 0;
}

void parts_of_a_line(void) {
  char line[64], key[64], value[64], small[8];
  char *equals = fgets(line, sizeof line, stdin) ? strchr(line, '=') : NULL;
  if (!equals)
    return;
  key[equals - line] = 0;
  strcpy(value, equals + 1);
  strcpy(value, line + strspn(line, " "));
  strcpy(small, equals); // expected-warning{{can make `strcpy` write past the end of `small`}}
}

void checked_and_trimmed(void) {
  char line[64], name[16];
  if (!fgets(line, sizeof line, stdin) || strlen(line) > 10)
    return;
  line[strcspn(line, "\n")] = 0;
  strcpy(name, line);
}

void only_trimmed(void) {
  char line[64], name[16];
  if (!fgets(line, sizeof line, stdin))
    return;
  line[strcspn(line, "\n")] = 0;
  strcpy(name, line); // expected-warning{{can make `strcpy` write past the end of `name`}}
}

void digits_in_a_command(void) {
  char command[32];
  sprintf(command, "sleep %d", getchar());
  system(command);
}

struct decoder {
  unsigned room, state;
};
void decode(struct decoder *);

void set_anew_by_a_callee(void) {
  char block[16];
  struct decoder decoder = {getchar() & 15, 0};
  decode(&decoder);
  memset(block, 0, decoder.room);
}
