#include <stdio.h>
#include <string.h>
char user[32];

void set_user(const char *name) {
  strcpy(user, name);
}
