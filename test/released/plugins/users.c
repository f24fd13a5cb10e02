#include "channel.h"

void small_leak(void) {
  struct channel *channel = small_open();
  small_send(channel);
}

void small_ignored(void) {
  struct channel *channel = channel_open("a");
  small_ignore(channel);
}

void small_late(void) {
  struct channel *channel = small_open();
  small_close(channel);
  small_send(channel);
}

void small_twice(void) {
  struct channel *channel = channel_open("b");
  small_close(channel);
  channel_close(channel);
}

void small_right(void) {
  struct channel *channel = channel_open("c");
  small_send(channel);
  small_close(channel);
}

void small_kept(void) { small_keep(small_open()); }

void deep_leak(void) {
  struct link link = {0};
  link_open(&link);
  link_send(&link);
}

void deep_ignored(void) {
  struct link link = {channel_open("d")};
  link_count(&link);
}

void deep_late(void) {
  struct link link = {channel_open("e")};
  link_close(&link);
  link_send(&link);
}

void deep_twice(void) {
  struct link link = {0};
  link_open(&link);
  link_close(&link);
  channel_close(link.channel);
}

void deep_right(void) {
  struct link link = {0};
  link_open(&link);
  link_close(&link);
}

void siblings(int way) {
  struct channel *channel = channel_open("f");
  if (way == 1) {
    channel_send(channel, 1);
    channel_close(channel);
  } else if (way == 2) {
    channel_send(channel, 2);
  } else {
    channel_send(channel, 3);
    channel_close(channel);
  }
}

void no_record(struct channel *channel) {
  channel_close(channel);
  channel_send(channel, 1);
}
