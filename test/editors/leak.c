#include <stdlib.h>

static char *make(void)
{
    return malloc(8);
}

int store(int tooLong)
{
    char *copy = make();
    if (/* é😀 */ tooLong) return -1;
    free(copy);
    return 0;
}
