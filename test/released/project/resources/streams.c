#include <stdio.h>
#include <unistd.h>

void keep(FILE *);

int leak(const char *name) {
  FILE *f = fopen(name, "r");
  if (!f)
    return -1;
  if (fgetc(f) == EOF)
    return 0;
  return fclose(f);
}

FILE *handed_on(void) {
  keep(tmpfile());
  return tmpfile();
}

void standard_or_own(const char *name) {
  FILE *f = name ? fopen(name, "r") : stdin;
  if (f && f != stdin) fclose(f);
}

void twice(FILE *f) {
  fclose(f);
  fclose(f);
}

void after_close(FILE *f) {
  fclose(f);
  fprintf(f, "done");
}

void reopened(const char *name) {
  FILE *f = fopen(name, "r");
  if (f) f = freopen(name, "rb", f);
  if (f) fclose(f);
}

void wrong_closer(void) {
  FILE *f = popen("ls", "r");
  if (f) fclose(f);
}

void both_levels(int fd) {
  FILE *f = fdopen(fd, "r");
  if (!f) {
    close(fd);
    return;
  }
  fclose(f);
  close(fd);
}

void whence(FILE *f) {
  fseek(f, 0, SEEK_END);
  fseek(f, SEEK_SET, 10);
}

void states(int way) {
  FILE *f = tmpfile();
  if (!f) return;
  fgetc(f);
  fgetc(f);
  if (way == 0 && feof(f))
    fgetc(f);
  if (way == 1 && ferror(f))
    fputc('x', f);
  if (way == 2 && feof(f)) {
    rewind(f);
    fgetc(f);
  }
  if (way == 3 && ferror(f)) {
    clearerr(f);
    fgetc(f);
  }
  fclose(f);
}

void until_the_end(const char *name) {
  char line[80];
  FILE *f = fopen(name, "r");
  if (!f) return;
  while (!feof(f) && !ferror(f))
    if (fgets(line, sizeof line, f)) puts(line);
  fclose(f);
}

void until_nothing_comes(const char *name) {
  char block[64];
  size_t count;
  FILE *f = fopen(name, "r");
  if (!f) return;
  do count = fread(block, 1, sizeof block, f);
  while (count > 0 && (count == sizeof block || feof(f)));
  fclose(f);
}
