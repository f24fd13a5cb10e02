int garbled(char *text, int *out) {
  *out = ) text; // expected-error{{}}
  return 0;
}

int calls_garbled(char *text, int *out) { return garbled(text, out); }
int legible(void) { return 3; }
