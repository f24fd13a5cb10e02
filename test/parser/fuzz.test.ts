import { expect, test } from "vitest";
import { chooser, read, RUNS, SEED } from "./harness";

const SAMPLES = [
  `#include <stdarg.h>
#define MAX(a, b) ({ typeof(a) x = (a), y = (b); x > y ? x : y; })
#pragma pack(push, 2)
typedef struct node { struct node *next; unsigned flag : 3, : 0; union { int i; char s[4]; }; } node;
#pragma pack(pop)
enum color { RED = 1 << 2, GREEN = sizeof(node), BLUE };
static const node table[] = { [1 ... 2] = { .s = "ab" }, { 0, 1, { 'a' } } };
int sum(int n, ...) {
  va_list ap; va_start(ap, n);
  int v[n][2], total = 0;
  for (int i = 0; i < n; i++) total += v[i][0] = MAX(va_arg(ap, int), RED);
  switch (total) { case 1 ... 3: goto out; default: break; }
out:
  return total ?: _Generic(1.0f, float: __builtin_offsetof(node, s[1]), default: 0x1p3);
}
`,
  `#pragma GCC system_header
#if defined(X) || 1
typedef int V __attribute__((vector_size(16)));
#endif
_Static_assert(_Alignof(V) == 16, "v");
extern void (*on(int, void (*)(int)))(int) __asm__("on2") __attribute__((nonnull(2)));
old(a, b) char *b; { return a + *b; }
static inline void drop(char **p) { __builtin_free(*p); }
long f(_Atomic long *p, _Complex double z, V v) {
  __label__ l; static void *t[] = { &&l };
  char *s __attribute__((cleanup(drop))) = (char[]){ L'x', 0 };
  do { if (!p) goto *t[0]; else while (s[0]--) continue; } while (__real__ z > 1e3);
  asm volatile("" : "=r"(s) : "r"(v[1]) : "memory");
l: return __atomic_fetch_add(p, (_BitInt(9))1, 0) + __builtin_choose_expr(1, old(1, "s" "t"), 0);
}
`,
];
const split = (text) => text.match(/\w+|"[^"\n]*"|\.\.\.|\s+|./g);
const WORDS = [
  ...new Set(SAMPLES.flatMap(split)),
  ...split(`void auto __auto_type constexpr _Alignas __declspec __int128 _Float128x 0 -1 99999999999999999999 '' '\\' @ ^ [[ /* "
    __builtin_tgmath __builtin_shufflevector __builtin_constant_p __builtin_bswap16 __builtin_va_copy mode aligned __extension__`),
];

/** No input throws, nor is any function left out in silence. */
function check(text, standard) {
  let result;
  try {
    result = read(text, { standard });
  } catch (error) {
    throw new Error(`${error.stack}\nfor:\n${text}`, { cause: error });
  }
  const { unit, lost, problems } = result;
  const silent = unit.definitions.filter((definition) => !definition.body() && !lost.includes(definition.symbol.name));
  expect(silent.length, text).toBe(0);
  expect(
    problems.every(({ range }) => range.start.line >= 1 && range.end.line >= range.start.line),
    text,
  ).toBe(true);
  return problems.length;
}

test("every prefix of a file is read", () => {
  for (const sample of SAMPLES) {
    expect(check(sample, 2017)).toBe(0);
    for (let end = 0; end < sample.length; end++) check(sample.slice(0, end), 2017);
  }
});

test("mutated files are read", { timeout: 0 }, () => {
  const { below, pick } = chooser(SEED);
  let refused = 0;
  for (let run = 0; run < RUNS; run++) {
    const words = split(pick(SAMPLES));
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const [at, from] = [below(words.length), below(words.length)];
      const inserted = pick([[], [" ", pick(WORDS), " "], [pick(WORDS)], words.slice(from, from + below(12))]);
      words.splice(at, pick([0, 1, 1, below(8)]), ...inserted);
    }
    if (check(words.join(""), pick([1989, 2017, 2017, 2023])) > 0) refused++;
  }
  expect(refused).toBeGreaterThan(RUNS / 2);
});
