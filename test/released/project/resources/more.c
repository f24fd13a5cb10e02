#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <threads.h>
#include <unistd.h>

struct holder { char *text; FILE *file; int fd; };
char shared_text[8];

void free_global(void) { free(shared_text); }
void free_parameter(int n) { free(&n); }
void free_literal(void) { free((int[]){1, 2}); }
void free_function(void) { free((void *)free_global); }
void free_fixed(void) { free((void *)0x1000); }
void free_label(void) { here: free(&&here); }

void free_before(void) {
  char *p = malloc(8);
  if (p) free(p - 1);
}

void free_somewhere(int n) {
  char *p = malloc(8);
  if (!p) return;
  free(n > 0 && n < 8 ? p + n : p);
}

void no_bytes(void) {
  char *p = malloc(0);
  if (p) *p = 1;
  free(p);
}

void block_out_of_scope(int wanted) {
  if (wanted) {
    char *p = malloc(8);
    if (p) *p = 1;
  }
  puts("done");
}

void member_overwritten(struct holder *h) {
  h->text = malloc(8);
  h->text = NULL;
}

void stream_overwritten(void) {
  FILE *f = fopen("a", "r");
  f = fopen("b", "r");
  if (f) fclose(f);
}

void stream_out_of_scope(int wanted) {
  if (wanted) {
    FILE *f = tmpfile();
    if (f) fputc('x', f);
  }
  puts("done");
}

void stream_with_its_owner(void) {
  struct holder *h = malloc(sizeof *h);
  if (!h) return;
  h->file = tmpfile();
  free(h);
}

void stream_discarded(void) { popen("ls", "r"); }

void stream_null(const char *name) {
  FILE *f = fopen(name, "r");
  if (!f) fgetc(f);
  fclose(f);
}

void stream_as_pipe(void) {
  FILE *f = tmpfile();
  if (f) pclose(f);
}

void stream_of_descriptor(int fd) {
  FILE *f = fdopen(fd, "r");
  if (f) fgetc(f);
}

void descriptor_overwritten(void) {
  int fd = open("a", O_RDONLY);
  fd = open("b", O_RDONLY);
  if (fd >= 0) close(fd);
}

void descriptor_out_of_scope(int other) {
  if (other >= 0) {
    int fd = dup(other);
    if (fd >= 0) fsync(fd);
  }
  puts("done");
}

int pair_of_sockets(void) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return -1;
  return close(ends[0]);
}

void directory_twice(DIR *dir) {
  closedir(dir);
  closedir(dir);
}

void directory_and_descriptor(int fd) {
  DIR *dir = fdopendir(fd);
  if (!dir) return;
  closedir(dir);
  fsync(fd);
}

void written_while_read(pthread_rwlock_t *l) {
  pthread_rwlock_rdlock(l);
  pthread_rwlock_wrlock(l);
}

void read_while_written(pthread_rwlock_t *l) {
  pthread_rwlock_wrlock(l);
  pthread_rwlock_rdlock(l);
}

void spun_twice(pthread_spinlock_t *l) {
  pthread_spin_lock(l);
  pthread_spin_lock(l);
}

void never_locked(pthread_mutex_t *m) {
  if (pthread_mutex_init(m, NULL) == 0) pthread_mutex_unlock(m);
}

void destroyed_twice(pthread_mutex_t *m) {
  if (pthread_mutex_destroy(m) == 0) pthread_mutex_destroy(m);
}

void unlocked_when_destroyed(mtx_t *m) {
  mtx_destroy(m);
  mtx_unlock(m);
}

void initialized_while_held(pthread_mutex_t *m) {
  pthread_mutex_lock(m);
  pthread_mutex_init(m, NULL);
}

void c11_locked_twice(mtx_t *m) {
  mtx_lock(m);
  mtx_lock(m);
}

static int *const lasting = (int[]){1, 2};
void free_static_literal(void) { free(lasting); }

void member_out_of_scope(int wanted) {
  if (wanted) {
    struct holder h;
    h.text = malloc(8);
  }
  puts("done");
}

void holder_overwritten(struct holder *h, const struct holder *other) {
  h->text = malloc(8);
  *h = *other;
}
