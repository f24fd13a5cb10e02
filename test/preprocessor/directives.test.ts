import { describe, expect, test } from "vitest";
import { DEFAULT_DIALECT } from "../../server/src/frontend/options";
import { packAt, Tok } from "../../server/src/frontend/tokens";
import { expand, MAIN, problems, reference, run, spellings } from "./harness";

describe("as in gcc", () => {
  test.each([
    ["a name that is met in its own expansion", "#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)"],
    ["a call that is opened by a macro", "#define h g(~\n#define g(x) [x]\nh 5)"],
    ["a name without its parenthesis", "#define f(x) x\nf + f\n(1) f\n#define z\n(2)"],
    ["directives among arguments", "#define f(x, y) y x\nf(1,\n#if 0\n2\n#else\n3\n#endif\n)"],
    ["named variable arguments", "#define f(a, rest...) g(a, ## rest)\nf(1) f(1,) f(1,2,3)"],
    ["a lone ellipsis", "#define f(...) g(0, ## __VA_ARGS__)\nf() f(1)"],
    ["__VA_OPT__", "#define E\n#define f(a, ...) #__VA_OPT__(a##a a) __VA_OPT__(, (a))\nf(x) f(x, E) f(x, 1) f(, 1)"],
    ["pasted punctuators and literals", '#define c(a, b) a ## b\nc(<<, =) c(1e, +) c(L, "s") c(., 5) c(, ) c(%:, %:)'],
    ["splices", '#def\\\nine lo\\\r\nng 1\\  \n2\nlong "a\\\nb" /\\\n* c *\\\n/ // d \\\ne\nf'],
    ["comments in directives", "/* a\n */ # /* b\n */ define x /* c\n */ 1 // d\nx"],
    ["odd text in skipped groups", "#if 0\ndon't /*\n#bogus\n#if (\n#else\n#endif\n#elifndef x\nyes\n#endif"],
    ["line control", '__LINE__\n#line 70 "a.c"\n__LINE__ __FILE__\n# 9 "b.c"\n\n__LINE__ __FILE__'],
    [
      "spaces in strings",
      '#define s(x) t(x)\n#define t(x) #x\n#define p(a, b) a+ b\n#define E\ns( p( 1 ,2)/**/-E "\\n"\n(E 3))',
    ],
    ["__COUNTER__", "#define twice(x) x x\ntwice(__COUNTER__) __COUNTER__"],
    ["saved macros", '#define x 1\n#pragma push_macro("x")\n#undef x\nx\n_Pragma("pop_macro(\\"x\\")") x'],
    ["`defined` out of a macro", "#define has defined(x) && !defined y\n#define x\n#if has\nyes\n#endif"],
    ["digraphs", "%:define s(x) %:x\ns(<:) <% %>"],
  ])("%s", (_, text) => {
    expect(expand(text)).toBe(reference(text).join(" "));
  });

  test("trigraphs, in a strict dialect alone", () => {
    const text = '??=define x "??!" ??/\n??(\nx';
    expect(expand(text, {}, { dialect: { ...DEFAULT_DIALECT, gnu: false } })).toBe(
      reference(text, ["-std=c17"]).join(" "),
    );
    expect(expand('"??!"')).toBe('"??!"');
  });
});

test("keywords follow the dialect", () => {
  const kinds = (dialect) => [
    ...run("bool restrict asm __asm__", {}, { dialect: { ...DEFAULT_DIALECT, ...dialect } }).tokens.kinds,
  ];
  expect(kinds({ standard: 1989, gnu: false })).toEqual([
    Tok.Identifier,
    Tok.Identifier,
    Tok.Identifier,
    Tok.Asm,
    Tok.End,
  ]);
  expect(kinds({ standard: 2023 })).toEqual([Tok.Bool, Tok.Restrict, Tok.Asm, Tok.Asm, Tok.End]);
});

test("an identifier is the same with universal character names", () => {
  expect(expand("#define café 1\ncaf\\u00e9 \\U000000e9t\\u00e9")).toBe("1 été");
});

test("the analyzer makes itself known", () => {
  expect(expand("__clang_analyzer__ __BUGPATH__ __has_attribute(__nonnull__) __has_builtin(__builtin_nothing)")).toBe(
    "1 1 1 0",
  );
});

test("macros and forced includes of the command line", () => {
  const macros = ["A", "B=", "F(x)=x==1", "C=1"].map((text) => ({ kind: "define", text }));
  const forcedIncludes = [
    { name: "m.h", macrosOnly: true },
    { name: "i.h", macrosOnly: false },
  ];
  const options = { macros: [...macros, { kind: "undefine", text: "C" }], forcedIncludes, directory: "/b" };
  const files = { "/b/m.h": "dropped\n#define M 2", "/b/i.h": "M" };
  expect(expand("A B F(y) C", files, options)).toBe("2 1 y == 1 C");
});

describe("includes", () => {
  const includeDirectories = [
    { path: "/q", kind: "quote" },
    { path: "/u", kind: "user" },
    { path: "/s", kind: "system" },
  ];
  const chain = (name) => `${name}\n#if __has_include_next(<a.h>)\n#include_next "a.h"\n#endif`;
  const files = {
    "/p/a.h": chain("beside"),
    "/q/a.h": chain("quote"),
    "/u/a.h": chain("user"),
    "/s/a.h": chain("system"),
  };

  test("are searched in order", () => {
    expect(expand('#include "a.h"', files, { includeDirectories })).toBe("beside quote user system");
    expect(expand("#include <a.h>", files, { includeDirectories })).toBe("user system");
  });

  test("may be named by macros, or with backslashes", () => {
    expect(expand("#define H(x) <x.h>\n#include H(a)", files, { includeDirectories })).toBe("user system");
    expect(expand('#include "sub\\b.h"', { "/p/sub/b.h": '#include "../c.h"', "/p/c.h": "c" })).toBe("c");
  });

  test("are skipped by a guard or by #pragma once, and only then", () => {
    const twice = (text) => expand('#include "h.h"\n#include "./h.h"', { "/p/h.h": text });
    expect(twice("#if !defined(H)\n#define H\nx\n#endif")).toBe("x");
    expect(twice("#pragma once\nx")).toBe("x");
    expect(twice("#ifndef H\n#define H\nx\n#else\ny\n#endif")).toBe("x y");
    expect(twice("#ifndef H\n#define H\n#endif\ny")).toBe("y y");
    expect(twice("#if !defined H || 1\n#define H\nx\n#endif")).toBe("x x");
  });

  test("are listed, with the places where they were not", () => {
    const result = run("#include <b.h>", { "/s/b.h": "" }, { includeDirectories });
    expect(result.files.map(({ path }) => path)).toEqual([MAIN, "/s/b.h"]);
    expect(result.missedPaths).toEqual(["/u/b.h"]);
  });

  test("#embed gives bytes", () => {
    const data = { "/p/d": "abc", "/p/e": "" };
    expect(expand('#embed "d" limit(1 + 1) prefix((0),) suffix(,0)', data)).toBe("( 0 ) , 97 , 98 , 0");
    expect(expand('#embed "e" if_empty(none)\n__has_embed("d") __has_embed("e") __has_embed("f")', data)).toBe(
      "none 1 2 0",
    );
  });
});

test("#pragma pack holds from token to token", () => {
  const { tokens } = run(
    'a\n#pragma pack(2)\nb\n#pragma pack(push, x, 1)\nc _Pragma("pack(push, 4)") d\n#pragma pack(pop, x)\ne\n#pragma pack()\nf',
  );
  expect([0, 1, 2, 3, 4, 5].map((loc) => packAt(tokens, loc))).toEqual([0, 2, 1, 4, 2, 0]);
});

test("#pragma bugpath marks regions", () => {
  const lines = ['ignored "unix"', "push", 'ignored "core.DivideZero"', "pop", "pop"];
  const result = run(lines.map((line) => `#pragma bugpath diagnostic ${line}\n`).join(""));
  expect(result.ignoredRegions).toEqual([
    { file: MAIN, firstLine: 1, lastLine: 6, checker: "unix" },
    { file: MAIN, firstLine: 3, lastLine: 4, checker: "core.DivideZero" },
  ]);
  expect(problems(result)).toMatchObject([{ kind: "warning", range: { start: { line: 5 } } }]);
});

test.each([
  ['#include "none.h"', "missing-header", /"none.h" was not found: add `-I`/],
  ["#include", "syntax", /should be followed by "file"/],
  ["#error no way", "syntax", /#error no way/],
  ["#bogus", "syntax", /not a directive/],
  ["#define 1", "syntax", /macro's name/],
  ["#endif", "syntax", /belongs to no `#if`/],
  ["#if 1", "syntax", /has no `#endif`/],
  ["#if 1 +\n#endif", "syntax", /ends where a value should be/],
  ["#if 1 / 0\n#endif", "syntax", /divides by zero/],
  ["two(1)", "syntax", /takes 2 arguments, but is given 1/],
  ["hash(1)", "syntax", /not followed by a parameter/],
])("%j is reported, and the text goes on", (line, kind, message) => {
  const result = run(`#define two(a, b)\n#define hash(a) #b\nbefore\n${line}\nafter`);
  expect(spellings(result)).toEqual(["before", "after"]);
  expect(problems(result)).toMatchObject([
    { kind, message: expect.stringMatching(message), range: { start: { line: 4 } } },
  ]);
});

test.each([
  ["a /* b", /never closed/],
  ["#define f(x)\na f(b", /no closing/],
  ["#define c(x, y) x ## y\nc(a, +)", /cannot make one token/],
])("%j is reported", (text, message) => {
  expect(problems(run(text))).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test("a binary file is refused as a whole", () => {
  const result = run("\x7fELF\x02\x01\x01\0\0\0\0\0@");
  expect(spellings(result)).toEqual([]);
  expect(problems(result)).toMatchObject([{ kind: "unreadable" }]);
});
