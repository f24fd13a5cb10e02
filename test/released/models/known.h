#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void clang_analyzer_eval(int);
void clang_analyzer_warnIfReached(void);
