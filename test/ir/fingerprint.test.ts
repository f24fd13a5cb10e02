import { expect, test } from "vitest";
import { fingerprintOfFunction, fingerprintOfGlobal } from "../../server/src/ir/fingerprint";
import { lowered, unitOf } from "./harness";

const printOf = (declarations, body) => fingerprintOfFunction(lowered(`${declarations}\nlong f(void *p) { ${body} }`));

test.each([
  ["an enumerator", "enum { N = 1 };", "enum { N = 0 };", "return 1 / N;"],
  ["a case", "enum { N = 1 };", "enum { N = 0 };", "switch ((long)p) { case N: return 1; } return 0;"],
  ["a typedef", "typedef int T;", "typedef char T;", "T x[2]; return x[1];"],
  ["a layout", "struct s { int a, b; };", "struct s { int b, a; };", "return ((struct s *)p)->a;"],
  ["a size", "struct s { int a; };", "struct s { long a; };", "return sizeof(struct s);"],
  ["an array's length", "int g[2];", "int g[3];", "return g[2];"],
  ["an attribute", "void g(void *);", "void g(void *) __attribute__((nonnull));", "g(p); return 0;"],
  ["a macro", "#define N 1", "#define N 2", "return N;"],
])("a function whose text stays the same changes with %s", (_, before, after, body) => {
  expect(printOf(before, body)).not.toBe(printOf(after, body));
  expect(printOf(before, body)).toBe(printOf(`int unrelated(void) { return 7; }\n\n${before}`, body));
});

test("a global changes with its initializer and with what is done to it", () => {
  const prints = ["", " = { 1 }", " = { 2 }", " = { 0, 1 }", "; void f(void) { g[0]++; }"].map((rest) => {
    const { program } = unitOf(`static int g[2]${rest};`);
    return fingerprintOfGlobal(program.global(program.globalByKey("g@/a.c")));
  });
  expect(new Set(prints).size).toBe(prints.length);
});
