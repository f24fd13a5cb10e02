// bugpath: -e debug.ExprInspection -d deadcode --analyzer-config max-inline-depth=0
// Functions that call themselves or each other.
#include <stdlib.h>
void clang_analyzer_eval(int);

struct tree { int mark, size; struct tree *left, *right; };

void mark_all(struct tree *tree, int mark) {
  if (!tree) return;
  tree->mark = mark;
  mark_all(tree->left, mark + 1);
  mark_all(tree->right, mark + 1);
}

void writes_of_deeper_calls_count(void) {
  struct tree leaf = { 0 }, root = { 0, 2, &leaf };
  mark_all(&root, 1);
  clang_analyzer_eval(leaf.mark == 0); // expected-warning{{UNKNOWN}}
  clang_analyzer_eval(root.size == 2); // expected-warning{{TRUE}}
}

void zero_from(int *at, int count) {
  if (count == 0) return;
  *at = 0;
  zero_from(at + 1, count - 1);
}

void a_pointer_moves_on(void) {
  int row[40] = { [39] = 1 };
  zero_from(row, 40);
  clang_analyzer_eval(row[39] == 1); // expected-warning{{UNKNOWN}}
}

void free_tree(struct tree *tree) {
  if (!tree) return;
  free_tree(tree->left);
  free_tree(tree->right);
  free(tree);
}

void the_children_are_freed_too(void) {
  struct tree *root = calloc(1, sizeof *root);
  if (root) root->left = calloc(1, sizeof *root);
  free_tree(root);
}

void the_root_is_freed_twice(void) {
  struct tree *root = calloc(1, sizeof *root);
  free_tree(root);
  free(root); // expected-warning{{freed}}
}

void on_odd(char *text, int n, int *steps);
void on_even(char *text, int n, int *steps) { if (n > 0) on_odd(text, n - 1, steps); else free(text); }
void on_odd(char *text, int n, int *steps) { *steps = n; on_even(text, n - 1, steps); }

void a_cycle_may_write_and_release(int n) {
  int first = -1, second = -1;
  on_even(malloc(1), n, &first);
  on_odd(malloc(1), n, &second);
  clang_analyzer_eval(first == -1); // expected-warning 1+ {{UNKNOWN}} expected-warning 0+ {{TRUE}}
}
