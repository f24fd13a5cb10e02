/* A part of a chat server, with a bug for bugpath to find. */
#include <stdio.h>
#include <stdlib.h>

struct session {
    int strikes;
    char user[32];
};

static void kick(struct session *s)
{
    printf("%s was kicked\n", s->user);
    free(s);
}

void warn_user(struct session *s)
{
    if (s->strikes >= 3)
        kick(s);
    s->strikes++;
}
