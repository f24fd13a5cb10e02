import fc from "fast-check";
import { expect, test } from "vitest";
import { expand, problems, run } from "./harness";

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
const nested = (count, open, middle, close) => open.repeat(count) + middle + close.repeat(count);

test.each([
  ["a file that includes itself", '#include "h.h"', { "/p/h.h": '#include "h.h"' }, /depth of `#include`.* 200/],
  [
    "headers that double",
    '#include "0.h"',
    Object.fromEntries(
      Array.from({ length: 40 }, (_, n) => [`/p/${n}.h`, n < 39 ? lines(2, () => `#include "${n + 1}.h"`) : ""]),
    ),
    /included files.* 100,000/,
  ],
  ["macros that double", `${lines(40, (n) => `#define m${n} m${n + 1} m${n + 1}`)}m0`, {}, /expansion.* 10,000,000/],
  ["a name that doubles", `#define c(x) x##x\n#define d(x) c(x)\n${nested(40, "d(", "a", ")")}`, {}, /expansion/],
  ["nested calls", `#define f(x) x\n${nested(600, "f(", "1", ")")}`, {}, /nesting of macro calls.* 500/],
  ["a nested condition", `#if ${nested(100_000, "(", "1", ")")}\n#endif`, {}, /nesting of this condition/],
])("%s is refused by the limit's name", (_, text, files, message) => {
  expect(problems(run(text, files))).toMatchObject([{ kind: "limit", message: expect.stringMatching(message) }]);
});

test.each([
  ["a long chain of macros", `${lines(20_000, (n) => `#define m${n} m${n + 1}`)}m0`, "m20000"],
  ["nested calls", `#define f(x) x\n${nested(450, "f(", "1", ")")}`, "1"],
  ["deep conditionals", nested(20_000, "#if 1\n", "x\n", "#else\ny\n#endif\n"), "x"],
  ["a long chain of #elif", `#if 0\n${lines(20_000, () => "#elif 0")}#else\nx\n#endif`, "x"],
  ["a long condition", `#if ${"1+".repeat(100_000)}1 == 100001\nx\n#endif`, "x"],
  ["a line of open quotes", `#if 0\n${"'\\".repeat(500_000)}x\n#endif\nx`, "x"],
  ["a line of splices", `a${"\\\n".repeat(200_000)}b`, "ab"],
])("%s is no trouble", (_, text, expected) => {
  expect(expand(text)).toBe(expected);
});

test("a macro may be given a line of a megabyte", () => {
  expect(run(`#define all(...) {__VA_ARGS__}\nall(${"1,".repeat(500_000)})`).tokens.count).toBe(1_000_003);
});

const SAMPLE = String.raw`#include "h.h"
#define CAT(a, b) a ## b
#define LOG(f, ...) printf(#f __VA_OPT__(,) __VA_ARGS__, ## __VA_ARGS__) \
  _Pragma("pack(push, 1)")
#if defined(H) && (H > 'a' ? 1 << 2 : 0x10u / 2) || __has_include(<x/y.h>)
int CAT(x, __LINE__) = L'\n'; /* comment */
#elif __has_attribute(packed) // more
#line 7 "f.c"
#else
#embed "h.h" limit(2)
#endif
#pragma push_macro("CAT")
#pragma bugpath diagnostic ignored "core"
void f(void) { LOG(a "b\"", CAT(1., e+3), caf\u00e9); }
`;

/** Whatever the text, there are tokens, and each has a place. */
function survives(text) {
  const { tokens, sourceMap } = run(text, { "/p/h.h": "#pragma once\n#define H 1\nint h;" });
  const locs = tokens.flaws.map(({ loc }) => loc);
  expect(locs, text).toEqual(locs.toSorted((a, b) => a - b).filter((loc) => loc < tokens.count));
  for (let loc = 0; loc < tokens.count; loc++) {
    const { start, end } = sourceMap.place({ first: loc, last: Math.min(loc + 2, tokens.count - 1), at: loc });
    if (!((end.line - start.line || end.column - start.column) >= 0))
      expect.fail(`No place for token ${loc} of ${text}`);
    sourceMap.macroStack(loc);
    sourceMap.expansionAt(loc);
  }
}

test("every prefix of a file is survived", () => {
  for (let length = 0; length <= SAMPLE.length; length++) survives(SAMPLE.slice(0, length));
});

test("mutations of a file are survived", () => {
  const pieces = SAMPLE.match(/\w+|[^]/g);
  const edit = fc.tuple(fc.nat(pieces.length), fc.nat(3), fc.constantFrom("", "\n#", "\r", "\0", "\ud800", ...pieces));
  const options = {
    seed: Number(process.env.BUGPATH_FUZZ_SEED ?? 1),
    numRuns: Number(process.env.BUGPATH_FUZZ_RUNS ?? 600),
  };
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 8 }), (edits) => {
      survives(edits.reduce((all, [at, removed, added]) => all.toSpliced(at, removed, added), pieces).join(""));
    }),
    options,
  );
}, 0);
