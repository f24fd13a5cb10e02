// bugpath: -d deadcode --analyzer-config max-inline-depth=0
// Constructors, destructors, and resources that are handed out through an argument.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct label { char *text; int size; };

struct label *label_new(const char *text) {
  struct label *label = malloc(sizeof *label);
  if (!label) return NULL;
  label->size = 12;
  if (!(label->text = strdup(text))) {
    free(label);
    return NULL;
  }
  return label;
}

void label_free(struct label *label) {
  if (!label) return;
  free(label->text);
  free(label);
}

void made_and_freed(void) { label_free(label_new("a")); }

int made_and_lost(void) {
  struct label *label = label_new("a");
  if (!label) return 0;
  return label->size; // expected-warning 1+ {{leaked}}
}

void only_the_shell_is_freed(void) {
  struct label *label = label_new("a");
  free(label); // expected-warning{{leaked}}
}

void the_member_is_freed_first(void) {
  struct label *label = label_new("a");
  if (!label) return;
  free(label->text);
  label_free(label); // expected-warning{{freed}}
}

void the_member_is_taken_out_first(void) {
  struct label *label = label_new("a");
  if (!label) return;
  free(label->text);
  label->text = NULL;
  label_free(label);
}

int used_after_the_destructor(void) {
  struct label *label = label_new("a");
  if (!label) return 0;
  label_free(label);
  return label->size; // expected-warning{{freed}}
}

int open_log(const char *name, FILE **log) {
  *log = fopen(name, "a");
  return *log ? 0 : -1;
}

void an_output_is_closed(void) {
  FILE *log;
  if (open_log("log", &log) == 0) fclose(log);
}

int an_output_is_lost(void) {
  FILE *log;
  if (open_log("log", &log) != 0) return -1;
  return 0; // expected-warning{{leaked}}
}

struct page { char *title, *body; };

struct page *page_new(const char *title, const char *body) {
  struct page *page = malloc(sizeof *page);
  if (!page) return NULL;
  page->title = strdup(title);
  page->body = strdup(body);
  return page;
}

void page_free(struct page *page) {
  free(page->title);
  free(page); // expected-warning{{body}}
}

struct button { struct label *label; };

void button_name(struct button *button, const char *text) { button->label = label_new(text); }

void a_member_of_a_block_that_may_be_missing(void) {
  struct button button;
  button_name(&button, "a");
  label_free(button.label);
}
