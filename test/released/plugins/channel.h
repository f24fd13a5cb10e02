struct channel;
struct channel *channel_open(const char *name);
void channel_send(struct channel *channel, int message);
void channel_close(struct channel *channel);

struct link { struct channel *channel; int a, b, c; };

struct channel *small_open(void);
void small_send(struct channel *channel);
void small_close(struct channel *channel);
void small_ignore(struct channel *channel);
void small_keep(struct channel *channel);

void link_open(struct link *link);
void link_send(struct link *link);
void link_close(struct link *link);
void link_count(struct link *link);
