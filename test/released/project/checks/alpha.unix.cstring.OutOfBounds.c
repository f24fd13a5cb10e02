#include <string.h>

size_t greet(void) {
  char text[8] = "hello";
  return strlen(strcat(text, " you"));
}
