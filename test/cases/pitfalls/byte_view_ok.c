// bugpath: -d deadcode
// expected-no-diagnostics
#include <stdint.h>
int third_byte_plus_one(void) {
  uint32_t words[3];
  words[0] = 7;
  words[1] = 9;
  const unsigned char *raw = (const unsigned char *)words;
  return raw[2] + 1;
}
