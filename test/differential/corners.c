/* The corners of C that neither generator reaches. Run for real and through the engine by differential.test.ts. */
#include <stddef.h>

static unsigned order;
static void note(int *id) { order = order * 10 + *id; }
#define NOTED(name, id) int name __attribute__((cleanup(note))) = id

static int cleanups(void) {
  NOTED(outer, 1);
  for (int i = 0; i < 3; i++) {
    NOTED(round, 2 + i);
    if (i == 0) continue;
    {
      NOTED(inner, 7);
      if (i == 1) goto out;
    }
  }
out:
  return order;
}

static int duff(int count) {
  int sum = 0, rounds = (count + 3) / 4;
  switch (count % 4) {
  case 0: do { sum += 1;
  case 3:      sum += 10;
  case 2:      sum += 100;
  case 1:      sum += 1000;
          } while (--rounds > 0);
  }
  return sum;
}

static int threaded(const char *code) {
  static void *const labels[] = {&&add, &&twice, &&stop};
  int value = 0;
  goto *labels[*code++];
add:
  value += 3;
  goto *labels[*code++];
twice:
  value *= 2;
  goto *labels[*code++];
stop:
  return value;
}

/* An object lives for its whole block, wherever the jumps in that block go. */
static int lifetimes(void) {
  int done = 0, *kept = 0;
again:
  if (done) goto past;
  int value = 5, pointed = 6;
  kept = &pointed;
  done = 1;
  goto again;
past:
  return value * 100 + pointed * 10 + *kept;
}

static int declared_in_switch(int which) {
  switch (which) {
    int scratch, list[2];
  case 1:
    scratch = list[1] = 4;
    return scratch + list[1];
  }
  return 0;
}

static long variable_lengths(int rows, int columns) {
  typedef short row[columns++];
  row grid[rows];
  row *cursor = grid;
  grid[1][2] = 9;
  cursor++;
  return (*cursor)[2] + sizeof grid * 10 + (&grid[2] - cursor) * 1000 + columns * 10000;
}

static int counter(void) {
  static int calls = 40;
  return ++calls;
}

static int old_style(c, f) char c; float f; { return c + (int)(f * 2); }

struct point { int x, y; };
struct shape { struct point corners[2]; char name[3]; struct { unsigned on : 1; int level : 4; _Bool flag : 1; }; };
static struct point make(int x) { return (struct point){x, x + 1}; }
static struct shape origin = {.corners[1] = {1, 2}, "abc", .corners[1].y = 7, .level = -3};
static struct point *literal = &(struct point){.y = 11};
static const int *const inside = &origin.corners[1].y;
static struct { int count; short items[]; } flexible = {2, {5, 6}};
static const char *const names[] = {"zero", "one" + 1};

int main(void) {
  OBSERVE(cleanups());
  OBSERVE(order);
  OBSERVE(duff(6));
  OBSERVE(threaded("\0\1\0\1\2"));
  OBSERVE(lifetimes());
  OBSERVE(declared_in_switch(1));
  OBSERVE(variable_lengths(3, 4));
  OBSERVE((counter(), counter()));
  OBSERVE(old_style(300, 1.75));

  OBSERVE(*inside + origin.corners[1].x * 10 + origin.name[2] * 100);
  OBSERVE(literal->y + flexible.items[1] + names[1][0]);
  struct shape s = {{make(1), [1].y = 4}, .name = "xy", .on = 3};
  OBSERVE(s.corners[0].y * 100 + s.corners[1].x * 10 + s.corners[1].y + s.name[2]);
  OBSERVE(s.on - 2 < 0);
  OBSERVE(s.level = 9);
  OBSERVE(s.level--);
  OBSERVE(s.level -= 1);
  OBSERVE(s.flag = 2);
  s.corners[0] = (struct point){s.corners[0].y, s.corners[0].x};
  OBSERVE(s.corners[0].x * 10 + s.corners[0].y);
  OBSERVE((s.on ? make(5) : s.corners[1]).y);
  OBSERVE((s.corners[1] = make(8)).y);
  int calls = 0, spread[4] = {[0 ... 2] = ++calls};
  OBSERVE(spread[2] * 10 + spread[3] + calls * 100);
  short table[] = {0, -1, 2, -3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, -300};
  OBSERVE(table[3] + table[32]);

  int x = 1, y = x + ({ int t = x; t + 1; });
  OBSERVE(y);
  y = x++ ?: 9;
  OBSERVE(x * 10 + y);
  OBSERVE(x == 2 && x++ && x == 3);
  OBSERVE(sizeof(x++) + x);
  _Bool truth = 0.25;
  OBSERVE(truth++ + 0);
  OBSERVE(truth);
  truth--, truth--;
  OBSERVE(truth);
  unsigned char byte = 200;
  OBSERVE(byte += 100);
  OBSERVE(byte *= 1.5);
  OBSERVE(byte <<= 3l);
  float third = 1.0f / 3;
  OBSERVE(third * 3 == 1 && third != 1.0 / 3);
  OBSERVE((long)(float)16777217 + (int)-2.9);
  OBSERVE(1 / -(third - third) < 0);
  OBSERVE(L"a\x1234"[1] + u"b"[0] + 2 ["xyz"]);
  int list[5] = {1, 2, 3, 4, 5}, *end = list + 5;
  end -= 2u;
  OBSERVE(end[-1] * 10 + (end - list) + (list - end) * 100);
  OBSERVE(*--end + *(1 + list));
  OBSERVE((size_t) & ((struct shape *)0)->corners[1].y);
  __complex__ int pair;
  __real__ pair = 3, __imag__ pair = 4;
  OBSERVE(__real__ pair * __imag__ pair);
  union either { int number; unsigned char bytes[4]; };
  OBSERVE(((union either)0x01020304).bytes[1]);
  return 0;
}
