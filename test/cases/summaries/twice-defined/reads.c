// expected-no-diagnostics
int consume(char *text) { return text ? 2 : 0; }
