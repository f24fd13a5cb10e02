// bugpath: -e debug.ExprInspection -d deadcode -d security.insecureAPI
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

void clang_analyzer_eval(int);

void copy_and_append(void) {
  char text[32];
  strcpy(text, "abc");
  strcat(text, "de");
  strncat(text, "fghij", 2);
  clang_analyzer_eval(strlen(text) == 7);           // expected-warning{{TRUE}}
  clang_analyzer_eval(strcmp(text, "abcdefg") == 0); // expected-warning{{TRUE}}
  clang_analyzer_eval(strchr(text, 'd') == text + 3); // expected-warning{{TRUE}}
  clang_analyzer_eval(strstr(text, "x") == NULL);   // expected-warning{{TRUE}}
  clang_analyzer_eval(strcspn(text, "dc") == 2);    // expected-warning{{TRUE}}
}

void unknown_lengths(char *to, const char *from) {
  size_t length = strlen(from);
  char *end = stpcpy(to, from);
  clang_analyzer_eval(strlen(to) == length); // expected-warning{{TRUE}}
  clang_analyzer_eval(end == to + length);   // expected-warning{{TRUE}}
  strcat(to, "!");
  clang_analyzer_eval(strlen(to) == length + 1); // expected-warning{{TRUE}}
  clang_analyzer_eval(strnlen(from, 4) <= 4);    // expected-warning{{TRUE}}
}

void padding(void) {
  char text[8] = "zzzzzzz";
  strncpy(text, "ab", 5);
  clang_analyzer_eval(text[4] == 0);   // expected-warning{{TRUE}}
  clang_analyzer_eval(text[5] == 'z'); // expected-warning{{TRUE}}
}

void cut_short(const char *from) {
  char text[16] = "";
  if (from[0] == 'a' && from[1] == 'b') {
    strncat(text, from, 3);
    clang_analyzer_eval(strlen(text) <= 3); // expected-warning{{TRUE}}
  }
}

void wide(void) {
  wchar_t text[16];
  wmemset(text, L'x', 5);
  text[5] = 0;
  wcscat(text, L"yz");
  clang_analyzer_eval(wcslen(text) == 7); // expected-warning{{TRUE}}
}

void formatting(unsigned char byte, const char *name) {
  char text[32];
  int length = sprintf(text, "%s-%d", "ab", -12);
  clang_analyzer_eval(length == 6);                 // expected-warning{{TRUE}}
  clang_analyzer_eval(strcmp(text, "ab--12") == 0); // expected-warning{{TRUE}}
  sprintf(text, "%02x", byte);
  clang_analyzer_eval(strlen(text) == 2); // expected-warning{{TRUE}}
  clang_analyzer_eval(snprintf(text, 4, "%s", "abcdef") == 6); // expected-warning{{TRUE}}
  clang_analyzer_eval(strlen(text) == 3);                      // expected-warning{{TRUE}}
  snprintf(text, sizeof text, "<%s>", name);
  clang_analyzer_eval(strlen(text) >= 2); // expected-warning{{TRUE}}
}

struct entry {
  char name[8];
  int count;
};

void neighbours_stay(struct entry *entry, const char *name) {
  entry->count = 3;
  strcpy(entry->name, name);
  clang_analyzer_eval(entry->count == 3); // expected-warning{{TRUE}}
}

void comparisons(const char *word) {
  clang_analyzer_eval(strcmp("ab", "b") < 0);          // expected-warning{{TRUE}}
  clang_analyzer_eval(strncmp("abc", "abd", 2) == 0);  // expected-warning{{TRUE}}
  clang_analyzer_eval(strcasecmp("ABC", "abc") == 0);  // expected-warning{{TRUE}}
  clang_analyzer_eval(memcmp("a\0b", "a\0c", 3) == 0); // expected-warning{{FALSE}}
  if (strcmp(word, "yes") == 0)
    clang_analyzer_eval(strcmp(word, "yes") == 0); // expected-warning{{TRUE}}
}

void duplicate(void) {
  char *copy = strdup("abc");
  if (copy)
    clang_analyzer_eval(strlen(copy) == 3); // expected-warning{{TRUE}}
  free(copy);
}
