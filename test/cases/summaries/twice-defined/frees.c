// expected-no-diagnostics
#include <stdlib.h>
int consume(char *text) { free(text); return 1; }
int only_in_one(void) { return 3; }
