#include <pthread.h>
#include <stdio.h>

struct store { char *name; int count; pthread_mutex_t lock; };

struct store *store_new(const char *name);
void store_free(struct store *store);
void store_clear(struct store *store);
void store_enter(struct store *store);
int store_count(const struct store *store);
int store_share(int total, int parts);
int store_read(int wanted, int *value);
void store_fill(char *text, int size);
char *store_nothing(void);
FILE *log_open(void);
void log_close(FILE *log);
void log_line(FILE *log);
int port_open(void);
void port_close(int port);
char *text_new(void);
int text_length(const char *text);
extern const int store_none;

static inline int first_of(const int *values) { return values[0]; }
