#include <string.h>

struct user {
  char name[16];
  int is_admin;
};

void rename_user(struct user *user, const char *name) {
  memcpy(user->name, name, sizeof *user);
}
