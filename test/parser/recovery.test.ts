import { expect, test } from "vitest";
import { read } from "./harness";

const around = (text) => `int before(void) {\n  return 1;\n}\n${text}\nint after(void) {\n  return before();\n}\n`;

test.each([
  ["a bad expression", "int f(int a) {\n  return a +;\n}", ["f"]],
  ["a missing )", "int f(int a) {\n  if (a {\n    return 1;\n  }\n}", ["f"]],
  ["a missing }", "int f(int a) {\n  if (a) {\n    return 1;\n}", ["f"]],
  ["a function that is being typed", "int f(int a) {\n  a = f(", ["f"]],
  ["a macro call with no )", "#define check(x) (x)\nint f(int a) {\n  check(a;\n  return a;\n}", ["f"]],
  [
    "a missing inner {",
    "int f(int a) {\n  if (a)\n    a++;\n  }\n  before(a);\n  if (a) {\n  }\n  return 0;\n}",
    ["f"],
  ],
  ["a missing outer {", "int f(int a)\n  int b = a;\n  before(b);\n  return 0;\n}", ["f"]],
  ["a bad parameter", "int f(int a,) {\n  return a;\n}", ["f"]],
  ["an unknown return type", "static foo *\nf(int a)\n{\n  return a;\n}", ["f"]],
  ["a bad K&R declaration", "int f(a, b)\n  foo a;\n  int b;\n{\n  return a;\n}", ["f"]],
  ["a nested function", "int f(void) {\n  int g(void) { return 1; }\n  return g();\n}", ["f"]],
  ["a bad directive in a body", "int f(void) {\n#nonsense\n  return 0;\n}", ["f"]],
  ["a missing header in a body", 'int f(void) {\n#include "gone.h"\n  return 0;\n}', ["f"]],
  ["a missing ; after a prototype", "int g(void)", []],
  ["a missing ; after a variable", "int v", []],
  ["a missing ; after a struct", "struct S { int a; }", []],
  ["a struct with no }", "struct S {\n  int a;", []],
  ["an initializer with no }", "int v[] = { 1, 2,", []],
  ["a stray }", "}", []],
  ["a stray character", "@", []],
])("%s costs only the function that it is in", (_, text, lost) => {
  const result = read(around(text));
  expect({ lost: result.lost, whole: result.whole }).toEqual({ lost, whole: ["before", "after"] });
  expect(result.messages).toHaveLength(1);
});

test("a missing header is one problem, and costs the functions that need it", () => {
  const { problems, whole } = read(`#include "gone.h"
    struct box { thing *inside; };
    thing *make(void);
    int by_type(void) { thing t; return 0; }
    int by_call(int *p) { if (!p) die(); return *p; }
    int by_macro(void) { return LIMIT; }
    int by_member(struct box *b) { return !b->inside; }
    int by_head(thing *t) { return 0; }
    int by_pointer(struct box *b) { return !b; }
    int by_library(void) { return !malloc(1); }`);
  expect(problems).toMatchObject([
    { kind: "missing-header", skipped: ["by_type", "by_call", "by_macro", "by_member", "by_head"] },
  ]);
  expect(whole).toEqual(["by_pointer", "by_library"]);
});

test("a function whose declaration was lost is not guessed at", () => {
  const { problems, whole } = read("_Noreturn void die(thing t);\nvoid f(void) { die(0); }\nvoid g(void) { other(); }");
  expect(problems).toMatchObject([{ message: "The type 'thing' is not declared", skipped: ["f"] }]);
  expect(whole).toEqual(["g"]);
});

test("a variable whose initializer was lost is not taken for zero", () => {
  const { unit } = read(
    "static int tentative; static int tentative = LOST; static const int own = LOST; static int good = 1; int bad = good +;",
  );
  expect(unit.variables.filter(({ isDefined }) => isDefined).map(({ name }) => name)).toEqual(["good"]);
});

test("what was lost is listed as unread", () => {
  const { unit } = read("static int flag; void set(thing t) { flag = 1; }");
  expect(unit.unread.map((stretch) => unit.sources.text({ ...stretch, at: stretch.first }))).toEqual([
    "void set(thing t) { flag = 1; }",
  ]);
});

test("declarations after a body with no } are kept, and so is a function whose head is a macro", () => {
  const { lost, whole } = read(`#define API(type) type
void f(int a) {\n  if (a) {\n}\ntypedef int T;\nAPI(T) g(void) {\n  return 0;\n}`);
  expect({ lost, whole }).toEqual({ lost: ["f"], whole: ["g"] });
});

test("a macro's argument may hold statements, and branches that do not balance", () => {
  expect(read("#define M(x) x\nvoid f(void) { M(f();\n#if 0\n(\n#endif\n) }").messages).toEqual([]);
});

test("an array that an error left without a length is not complained of again", () => {
  const { problems } = read("int v[] = { 1 + };\nint f(void) { return sizeof v; }");
  expect(problems).toMatchObject([{ skipped: ["f"] }]);
});
