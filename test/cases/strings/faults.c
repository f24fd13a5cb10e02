// bugpath: -d deadcode -d security.insecureAPI -e alpha.unix.cstring -e optin.cstring
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

void use(const void *);

void no_room_for_terminator(void) {
  char text[5];
  strcpy(text, "hello"); // expected-warning{{`strcpy` writes 6 bytes to `text`, which has room for 5}}
}

void just_fits(void) {
  char text[6];
  use(strcpy(text, "hello"));
}

void allocated_by_length(const char *from) {
  char *copy = malloc(strlen(from));
  if (copy)
    strcpy(copy, from); // expected-warning{{`strcpy` writes past the end of `copy`}}
  free(copy);
}

void allocated_with_terminator(const char *a, const char *b) {
  char *joined = malloc(strlen(a) + strlen(b) + 1);
  if (joined)
    strcat(strcpy(joined, a), b);
  free(joined);
}

void tested_length(const char *from) {
  char text[8];
  if (strlen(from) >= sizeof text)
    strcpy(text, from); // expected-warning{{writes at least 9 bytes}}
  else
    strcpy(text, from);
}

void wide_count_is_not_bytes(void) {
  wchar_t text[4];
  wcsncpy(text, L"ab", sizeof text); // expected-warning{{writes 64 bytes to `text`, which has room for 16}}
}

void before_the_start(void) {
  char text[8];
  char *start = text;
  memset(start - 2, 0, 4); // expected-warning{{2 bytes before the start of `text`}}
}

void reads_too_much(char *to) {
  memcpy(to, "abc", 8); // expected-warning{{reads 8 bytes from `"abc"`, which holds only 4}}
}

void negative_size(char *from, int size) {
  char text[8];
  if (size < 0)
    memcpy(text, from, size); // expected-warning{{which has room for 8}}
}

void formatted(int number, const char *name) {
  char text[6];
  sprintf(text, "%d", number);
  snprintf(text, sizeof text, "name: %s", name);
  sprintf(text, "name: %s", name); // expected-warning{{writes at least 7 bytes}}
}

void wrong_capacity(int number) {
  char text[6];
  snprintf(text, 16, "%d", number); // expected-warning{{is told that it may write 16 bytes}}
}

void truncated(void) {
  char head[8];
  strncpy(head, "abcdef", 3);
  printf("%.3s", head);
  printf("%s", head); // expected-warning{{first 3 characters are followed by uninitialized bytes}}
}

size_t full(void) {
  char tag[2] = {'o', 'k'};
  return strnlen(tag, 2) + strlen(tag); // expected-warning{{no terminator follows its 2 characters}}
}

size_t not_text(void) {
  return strlen((char *)full); // expected-warning{{the address of a function}}
}

void never_written(void) {
  char text[8];
  printf("%s", text); // expected-warning{{its content is uninitialized}}
}

void partly_written(int *to) {
  int pair[2];
  pair[1] = 1;
  memcpy(to, pair, sizeof pair);
}

void null_printed(const char *name) {
  if (!name)
    printf("%s", name); // expected-warning{{with `%s`, but it is null}}
}

void overlapping(char *text) {
  memmove(text, text + 2, 4);
  memcpy(text, text + 4, 4);
  memcpy(text, text + 2, 4); // expected-warning{{overlap, being only 2 bytes apart}}
}

void appends_to_itself(char *text) {
  sprintf(text, "%s!", text); // expected-warning{{the same address}}
}

struct user {
  char name[4];
  int is_admin;
  char rest[1];
};

void members(struct user *user, const char *from) {
  memcpy(user->rest, from, 20);
  memcpy(user->name, from, 8); // expected-warning{{a member that has room for 4}}
  strcpy(user->name, "root");  // expected-warning{{a member that has room for 4}}
}

void fortified(void) {
  char text[4];
  __builtin___sprintf_chk(text, 0, sizeof text, "%s", "long"); // expected-warning{{`sprintf` writes 5 bytes}}
}

void sum_of_lengths(const char *folder, const char *name) {
  char *path = malloc(strlen(folder) + strlen(name) + 1);
  if (path)
    sprintf(path, "%s/%s", folder, name); // expected-warning{{`sprintf` writes past the end of `path`}}
  free(path);
}

void copied_without_terminator(const char *from) {
  size_t length = strlen(from);
  char *copy = malloc(length);
  if (copy)
    puts(memcpy(copy, from, length)); // expected-warning{{`puts` reads past the end}}
  free(copy);
}

void guard_off_by_one(const char *from) {
  char text[8];
  if (strlen(from) <= sizeof text)
    strcpy(text, from); // expected-warning{{allows one too many}}
}

void unrelated_limit(const char *from) {
  char text[8];
  if (strlen(from) < 1000)
    strcpy(text, from);
}

void literal(void) {
  char *words = "a b";
  strtok(words, " "); // expected-warning{{points to a string literal}}
}

void cut_through_a_match(void) {
  char list[] = "aa,bb", first[3];
  char *comma = strpbrk(list, ",;");
  if (!comma)
    return;
  *comma = 0;
  strcpy(first, list);
}

void last_round(void) {
  static char table[4000];
  for (int i = 0; i <= 1000; i++)
    memset(table + i * 4, 0, 4); // expected-warning{{past the end of its buffer}}
}

void minimum_of_a_difference(char *to, int size, int used) {
  char one[1] = {0};
  int count = 1;
  if (size != used && count > size - used)
    count = size - used;
  memcpy(to, one, count);
}

void tail_of_a_window(char *to, unsigned unused) {
  static char window[64];
  unsigned filled = 64 - unused;
  if (filled > 64)
    memcpy(to, window + filled - 64, 64);
}
