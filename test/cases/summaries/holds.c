// bugpath: -d deadcode --analyzer-config max-inline-depth=0
// The program's own lock wrappers and reference counts.
#include <pthread.h>
#include <stdlib.h>

struct account { pthread_mutex_t mutex; int balance, is_closed; };

void account_lock(struct account *a) { pthread_mutex_lock(&a->mutex); }
void account_unlock(struct account *a) { pthread_mutex_unlock(&a->mutex); }

int withdraw(struct account *a, int sum) {
  account_lock(a);
  if (a->balance < sum) {
    account_unlock(a);
    return -1;
  }
  a->balance -= sum;
  account_unlock(a);
  return 0;
}

int withdraw_and_keep_the_lock(struct account *a, int sum) {
  account_lock(a);
  if (a->balance < sum) return -1; // expected-warning{{still}}
  a->balance -= sum;
  account_unlock(a);
  return 0;
}

void locked_twice(struct account *a) {
  account_lock(a);
  account_lock(a); // expected-warning{{again}}
}

/* The caller gets the lock if the account is open. */
int lock_if_open(struct account *a) {
  account_lock(a);
  if (!a->is_closed) return 1;
  account_unlock(a);
  return 0;
}

void unlocked_on_success(struct account *a) {
  if (!lock_if_open(a)) return;
  a->balance++;
  account_unlock(a);
}

void unlocked_twice_on_success(struct account *a) {
  if (!lock_if_open(a)) return;
  account_unlock(a);
  account_unlock(a); // expected-warning{{again}}
}

struct image { int users, width; };

struct image *image_new(void) {
  struct image *image = calloc(1, sizeof *image);
  if (image) image->users = 1;
  return image;
}
void image_ref(struct image *image) { image->users++; }
void image_unref(struct image *image) { if (--image->users == 0) free(image); }

int each_reference_is_dropped(void) {
  struct image *image = image_new();
  if (!image) return 0;
  image_ref(image);
  image_unref(image);
  int width = image->width;
  image_unref(image);
  return width;
}

int used_after_the_last_reference(void) {
  struct image *image = image_new();
  if (!image) return 0;
  image_unref(image);
  return image->width; // expected-warning{{freed}}
}

int one_reference_is_left(void) {
  struct image *image = image_new();
  if (!image) return 0;
  image_ref(image);
  image_unref(image);
  return 1; // expected-warning{{leaked}}
}
