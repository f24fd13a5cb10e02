#include "channel.h"

void unseen(struct channel *channel);

struct channel *small_open(void) { return channel_open("small"); }
void small_send(struct channel *channel) { channel_send(channel, 1); }
void small_close(struct channel *channel) { channel_close(channel); }
void small_ignore(struct channel *channel) { (void)channel; }
void small_keep(struct channel *channel) { unseen(channel); }

// Three calls deep, and each of over 30 instructions, which is more than is followed for being tiny.
#define STEP(link) (link)->a = (link)->b * 3 + (link)->c; (link)->b = (link)->a ^ (link)->c;
#define WORK(link) STEP(link) STEP(link) STEP(link) STEP(link)
#define LAYERS(name, deed) \
  static void name##_inner(struct link *link) { WORK(link) deed; } \
  static void name##_middle(struct link *link) { WORK(link) name##_inner(link); } \
  void name(struct link *link) { WORK(link) name##_middle(link); }

LAYERS(link_open, link->channel = channel_open("link"))
LAYERS(link_send, channel_send(link->channel, link->a))
LAYERS(link_close, channel_close(link->channel))
LAYERS(link_count, link->c++)
