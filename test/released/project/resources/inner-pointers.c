#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void change(char *);

void found_then_freed(const char *text) {
  char *copy = strdup(text);
  if (!copy) return;
  char *colon = strchr(copy, ':');
  free(copy);
  if (colon) puts(colon);
}

void rest_is_freed(const char *text) {
  char *copy = strdup(text);
  if (!copy) return;
  char *colon = strchr(copy, ':');
  free(colon ? colon + 1 : copy);
}

char *first_word(const char *text) {
  char *copy = strdup(text);
  if (!copy) return NULL;
  char *word = strtok(copy, " ");
  if (!word) free(copy);
  return word;
}

int has_colon(const char *text) {
  char *copy = strdup(text);
  return copy && strchr(copy, ':');
}

void not_ours(void) {
  free(getenv("HOME"));
}

void sent(int fd) {
  char *job = malloc(1);
  write(fd, &job, sizeof job);
}

void header_of_varying_size(void) {
  char *block = malloc(16);
  if (!block) return;
  char *text = block + 2;
  text[-1] = 2;
  change(text);
  int header = text[-1] == 2 ? 2 : 4;
  free(text - header);
}

int resolves(const char *host, int way) {
  struct addrinfo *found;
  if (getaddrinfo(host, "80", NULL, &found) != 0)
    return 0;
  if (way == 0)
    return 1;
  if (way == 1)
    free(found);
  else
    freeaddrinfo(found);
  return 1;
}
