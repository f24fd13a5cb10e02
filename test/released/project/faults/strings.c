#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

void use(const void *);

void no_room_for_terminator(void) {
  char text[5];
  strcpy(text, "hello");
}

void just_fits(void) {
  char text[6];
  use(strcpy(text, "hello"));
}

void allocated_by_length(const char *from) {
  char *copy = malloc(strlen(from));
  if (copy)
    strcpy(copy, from);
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
    strcpy(text, from);
  else
    strcpy(text, from);
}

void wide_count_is_not_bytes(void) {
  wchar_t text[4];
  wcsncpy(text, L"ab", sizeof text);
}

void before_the_start(void) {
  char text[8];
  char *start = text;
  memset(start - 2, 0, 4);
}

void reads_too_much(char *to) {
  memcpy(to, "abc", 8);
}

void negative_size(char *from, int size) {
  char text[8];
  if (size < 0)
    memcpy(text, from, size);
}

void formatted(int number, const char *name) {
  char text[6];
  sprintf(text, "%d", number);
  snprintf(text, sizeof text, "name: %s", name);
  sprintf(text, "name: %s", name);
}

void wrong_capacity(int number) {
  char text[6];
  snprintf(text, 16, "%d", number);
}

void truncated(void) {
  char head[8];
  strncpy(head, "abcdef", 3);
  printf("%.3s", head);
  printf("%s", head);
}

size_t full(void) {
  char tag[2] = {'o', 'k'};
  return strnlen(tag, 2) + strlen(tag);
}

size_t not_text(void) {
  return strlen((char *)full);
}

void never_written(void) {
  char text[8];
  printf("%s", text);
}

void partly_written(int *to) {
  int pair[2];
  pair[1] = 1;
  memcpy(to, pair, sizeof pair);
}

void null_printed(const char *name) {
  if (!name)
    printf("%s", name);
}

void overlapping(char *text) {
  memmove(text, text + 2, 4);
  memcpy(text, text + 4, 4);
  memcpy(text, text + 2, 4);
}

void appends_to_itself(char *text) {
  sprintf(text, "%s!", text);
}

struct user {
  char name[4];
  int is_admin;
  char rest[1];
};

void members(struct user *user, const char *from) {
  memcpy(user->rest, from, 20);
  memcpy(user->name, from, 8);
  strcpy(user->name, "root");
}

void fortified(void) {
  char text[4];
  __builtin___sprintf_chk(text, 0, sizeof text, "%s", "long");
}

void sum_of_lengths(const char *folder, const char *name) {
  char *path = malloc(strlen(folder) + strlen(name) + 1);
  if (path)
    sprintf(path, "%s/%s", folder, name);
  free(path);
}

void copied_without_terminator(const char *from) {
  size_t length = strlen(from);
  char *copy = malloc(length);
  if (copy)
    puts(memcpy(copy, from, length));
  free(copy);
}

void guard_off_by_one(const char *from) {
  char text[8];
  if (strlen(from) <= sizeof text)
    strcpy(text, from);
}

void unrelated_limit(const char *from) {
  char text[8];
  if (strlen(from) < 1000)
    strcpy(text, from);
}

void literal(void) {
  char *words = "a b";
  strtok(words, " ");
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
    memset(table + i * 4, 0, 4);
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
