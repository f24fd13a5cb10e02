// bugpath: -e alpha.security.taint.TaintPropagation --checker-config alpha.security.taint.TaintPropagation:Config=rules.yaml
char *next_request(void);
void read_field(int *field);
void decode(char *to, const char *from);
void join(char *to, ...);
void escape(const char *text);
int validate(int number);
void query(const char *text);
void seek_row(int table, int row);

void direct(void) {
  query(next_request()); // expected-warning{{which `query` must not be given}}
}

void propagated(void) {
  char plain[64], whole[64];
  decode(plain, "fixed");
  query(plain);
  decode(plain, next_request());
  join(whole, "select ", plain);
  query(whole); // expected-warning{{`whole` holds input from outside}}
}

void filtered(void) {
  char *request = next_request();
  escape(request);
  query(request);
}

void numbers(void) {
  int row;
  read_field(&row);
  seek_row(row, 0);
  seek_row(0, row + 1); // expected-warning{{holds input from outside}}
  if (validate(row))
    seek_row(0, row);
}
