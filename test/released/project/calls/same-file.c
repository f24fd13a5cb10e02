#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct job { char *text; int tries, done, level; };

// Each of these has several branches, and so is more than a wrapper.
#define TIDY(job) \
  if ((job)->tries > 3) (job)->tries = 0; \
  if ((job)->level > 9) (job)->level = 9; \
  (job)->done = (job)->tries * 2 + (job)->level

static void text_drop(struct job *job) {
  TIDY(job);
  free(job->text);
}

static void job_stop(struct job *job) {
  TIDY(job);
  text_drop(job);
}

static void job_end(struct job *job) {
  TIDY(job);
  job_stop(job);
}

static char *text_make(struct job *job) {
  TIDY(job);
  return malloc(16);
}

static char *job_text(struct job *job) {
  TIDY(job);
  return text_make(job);
}

static void count_into(struct job *job, int *count) {
  TIDY(job);
  *count = job->done;
}

static void job_count(struct job *job, int *count) {
  TIDY(job);
  count_into(job, count);
}

static int per_part(struct job *job, int parts) {
  TIDY(job);
  return job->done / parts;
}

static void mark(struct job *job, char *marks, int at) {
  TIDY(job);
  marks[at] = 1;
}

static void job_close(struct job *job, FILE *out, int fd) {
  TIDY(job);
  fclose(out);
  close(fd);
}

static void hold_on(char *text) { text[0] = 0; }

char text_used_late(struct job *job) {
  job_end(job);
  return job->text[0];
}

void ended_twice(struct job *job) {
  job_end(job);
  job_end(job);
}

int text_leaked(struct job *job) {
  char *text = job_text(job);
  return text != NULL;
}

void counted_into_null(struct job *job) { job_count(job, NULL); }
int of_no_parts(struct job *job) { return per_part(job, 0); }

void marked_outside(struct job *job) {
  char marks[4];
  mark(job, marks, 4);
}

void stream_closed_again(struct job *job, FILE *out, int fd) {
  job_close(job, out, fd);
  fclose(out);
}

void descriptor_used_late(struct job *job, FILE *out, int fd) {
  job_close(job, out, fd);
  fsync(fd);
}

void used_through_pointer(char *text) {
  void (*use_it)(char *) = hold_on;
  free(text);
  use_it(text);
}
