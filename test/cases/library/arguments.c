// bugpath: -e debug.ExprInspection -d deadcode
#include <ctype.h>
#include <fcntl.h>
#include <math.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

void clang_analyzer_eval(int);

void results(const char *name, int fd, char *text, size_t size) {
  int opened = open(name, O_RDONLY);
  clang_analyzer_eval(opened >= -1); // expected-warning{{TRUE}}
  close(opened);
  clang_analyzer_eval(read(fd, text, 10) <= 10);          // expected-warning{{TRUE}}
  clang_analyzer_eval(fread(text, 1, size, stdin) <= size); // expected-warning{{TRUE}}
  clang_analyzer_eval(getchar() <= 255);                  // expected-warning{{TRUE}}
  clang_analyzer_eval(rand() >= 0);                       // expected-warning{{TRUE}}
}

void computed(int number) {
  clang_analyzer_eval(abs(number) >= 0);             // expected-warning{{TRUE}}
  clang_analyzer_eval(sqrt(49.0) == 7.0);            // expected-warning{{TRUE}}
  clang_analyzer_eval(atoi(" -12x") == -12);         // expected-warning{{TRUE}}
  clang_analyzer_eval(ntohs(htons(0x1234)) == 0x1234); // expected-warning{{TRUE}}
}

void classes(unsigned char c) {
  if ((isdigit)(c))
    clang_analyzer_eval(c >= '0' && c <= '9'); // expected-warning{{TRUE}}
  else if ((isalpha)(c))
    clang_analyzer_eval(c != 0); // expected-warning{{TRUE}}
  (isalpha)(300);                // expected-warning{{needs an `unsigned char` or `EOF`, but argument 1 is 300}}
}

int failed_fileno(FILE *file) {
  struct stat status;
  return fstat(fileno(file), &status); // expected-warning{{is -1 if the call that gave it failed}}
}

int standard_stream(void) {
  struct stat status;
  return fstat(fileno(stderr), &status);
}

int tested_fileno(FILE *file) {
  int fd = fileno(file);
  return fd == -1 ? -1 : fsync(fd);
}

int negative_descriptor(int fd) {
  return fd < 0 ? fsync(fd) : 0; // expected-warning{{`fsync` needs a file descriptor}}
}

int relative_to_working_directory(const char *name) {
  return unlinkat(AT_FDCWD, name, 0);
}

void nothing_to_write(FILE *file) {
  fwrite(NULL, 0, 0, file);
  fwrite(NULL, 1, 4, file); // expected-warning{{null}}
}

int reads_a_part(FILE *file) {
  int numbers[8];
  if (fread(numbers + 1, 4, 5, file) != 5)
    return 0;
  int sum = numbers[1] | numbers[5];
  return sum | numbers[0]; // expected-warning{{uninitialized}}
}

void buffer_too_small(int fd) {
  char small[8];
  read(fd, small, 16); // expected-warning{{`read` is told that it may write 16 bytes to `small`, which has room for 8}}
}

void line_too_long(void) {
  char word[8];
  if (scanf("%7s", word) == 1)
    puts(word);
  scanf("%8s", word); // expected-warning{{may write 9 bytes}}
}

int scanned(void) {
  int number;
  return scanf("%d", &number) == 1 ? number : 0;
}

void exits(int *p) {
  if (!p)
    _exit(1);
  *p = 1;
}

int length_not_set(int listener) {
  struct sockaddr_in peer;
  socklen_t length;
  return accept(listener, (struct sockaddr *)&peer, &length); // expected-warning{{whose content is uninitialized}}
}

void wider_than_double(void) {
  long long most = 9223372036854775807;
  clang_analyzer_eval(most <= sqrtl(most));                  // expected-warning{{FALSE}}
  clang_analyzer_eval(2 <= sqrtl(most));                     // expected-warning{{TRUE}}
  clang_analyzer_eval((long double)most > most - 1);         // expected-warning{{UNKNOWN}}
}
