// Runs the scenes of a linked program for real, with allocations that fail at times, and records each call.
import { execFileSync } from "node:child_process";
import path from "node:path";

const RECORDER = `int printf(const char *, ...);
static struct { const char *name; unsigned char *at; unsigned long size; } shown[4096];
static unsigned char heap[1 << 16] __attribute__((aligned(16)));
static unsigned count, used, dice, may_fail, held;
static void show(const char *name, void *at, unsigned long size) {
  if (count == 4096) __builtin_trap();
  shown[count].name = name; shown[count].at = at; shown[count++].size = size;
}
static void *get(unsigned long size, int byte) {
  if (may_fail && ((dice = dice * 1103515245 + 12345) >> 16) % 4 == 0) return 0;
  show("block", heap + (used += 32), size);
  return __builtin_memset(heap + used, byte, size);
}
static unsigned long put(void *block) {
  for (int i = 0; block && i < count; i++)
    if (shown[i].at == block && *shown[i].name == 'b') return shown[i].name = "freed", shown[i].size;
  if (block) __builtin_trap();
  return 0;
}
static void dump(const char *when) {
  for (int i = 0; i < count; i++) {
    printf("%s %s %lu ", when, shown[i].name, shown[i].at);
    for (int j = 0; j < shown[i].size; j++) printf("%02x", shown[i].at[j]);
    printf("\\n");
  }
}
static void finish(void) {
  for (int i = 0; i < count; i++) if (*shown[i].name == 'b' || held) __builtin_trap();
  count = used = 0;
}
#define malloc real_malloc
#define calloc real_calloc
#define realloc real_realloc
#define free real_free
#define pthread_mutex_lock real_lock
#define pthread_mutex_unlock real_unlock
#include "program.h"
void *malloc(size_t size) { return get(size, 0xaa); }
void *calloc(size_t number, size_t size) { return get(number * size, 0); }
void *realloc(void *old, size_t size) { void *new = get(size, 0xaa); return new ? memcpy(new, old, put(old)) : 0; }
void free(void *block) { put(block); }
int pthread_mutex_lock(pthread_mutex_t *lock) { if (held++) __builtin_trap(); return 0; }
int pthread_mutex_unlock(pthread_mutex_t *lock) { if (!held--) __builtin_trap(); return 0; }
static int *block(int value) { int *made = malloc(sizeof(int)); *made = value; return made; }
#define INPUT(value) (value)
#define SHOW(object) show(#object, &object, sizeof object);
#define BEFORE(title, callee, is_apart, ...) { long args[] = { __VA_ARGS__ }; \\
  printf("call " #title " " #callee " " #is_apart); \\
  for (int i = 0; i < sizeof args / 8; i++) printf(" %ld", args[i]); \\
  printf("\\n"); dump("before"); may_fail = 1; }
#define AFTER(result) may_fail = 0; printf("result %ld %d\\n", (long)result, held); dump("after");
#define OBSERVE(value) printf("value %d\\n", value);
`;

/** For each scene: the arguments, the result, the objects before and after, and the observed values in order. */
export function runScenes({ files, scenes }, seed, folder) {
  const parts = Object.keys(files).map((name) => `#include "${name}"\n`);
  const main = `int main(void) { dice = ${seed}; ${scenes.map(({ title }) => `${title}(); finish();`).join(" ")} }`;
  const input = [RECORDER, ...parts, ...scenes.map(({ text }) => text), main].join("");
  const executable = path.join(folder, "program");
  execFileSync("gcc", ["-w", "-fno-strict-aliasing", "-I", folder, "-xc", "-", "-o", executable], { input });
  const calls = [];
  for (const line of execFileSync(executable, { encoding: "utf8", maxBuffer: 2 ** 26 }).split("\n")) {
    const [word, ...rest] = line.split(" ");
    const call = calls.at(-1);
    if (word === "call") {
      const [title, callee, isApart, ...args] = rest;
      calls.push({
        title,
        callee,
        isApart: isApart === "1",
        args: args.map(BigInt),
        before: [],
        after: [],
        values: [],
      });
    } else if (word === "result") Object.assign(call, { result: BigInt(rest[0]), held: Number(rest[1]) });
    else if (word === "value") call.values.push(Number(rest[0]));
    else if (word) call[word].push({ name: rest[0], at: BigInt(rest[1]), bytes: Buffer.from(rest[2], "hex") });
  }
  return calls;
}
