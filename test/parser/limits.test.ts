import { expect, test } from "vitest";
import { foldedValue } from "../../server/src/frontend/semantics/constants";
import { accept, read } from "./harness";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const inBody = (text) => `int f(int a, int *p) { ${text} }`;

const NESTINGS = {
  parentheses: (n) => inBody(`return ${"(".repeat(n)}a${")".repeat(n)};`),
  "operators of every precedence": (n) =>
    inBody(`return ${"a || a && a | a ^ a & a == a < a << a + a * (".repeat(n)}a${")".repeat(n)};`),
  blocks: (n) => inBody("{".repeat(n) + "}".repeat(n)),
  branches: (n) => inBody(`${"if (a) ".repeat(n)};`),
  prefixes: (n) => inBody(`return ${"!".repeat(n)}a;`),
  casts: (n) => inBody(`return ${"(int)".repeat(n)}a;`),
  assignments: (n) => inBody(`${"a = ".repeat(n)}1;`),
  calls: (n) => inBody(`return ${"f(".repeat(n)}a${", p)".repeat(n)};`),
  subscripts: (n) => inBody(`return ${"p[".repeat(n)}a${"]".repeat(n)};`),
  members: (n) => `struct S { struct S *s; } *v; ${inBody(`v${"->s".repeat(n)};`)}`,
  "statement expressions": (n) => inBody(`${"({".repeat(n)}a;${"});".repeat(n)}`),
  "middles of conditionals": (n) => inBody(`return ${"a ? ".repeat(n)}a${" : a".repeat(n)};`),
  "loop heads": (n) => inBody(`${"for (({".repeat(n / 2)};${"});;);".repeat(n / 2)}`),
  declarators: (n) => `int ${"(".repeat(n)}v${")".repeat(n)};`,
  pointers: (n) => `int ${"*".repeat(n)}v;`,
  "arrays of typedefs": (n) => `typedef int T0; ${times(n, (at) => `typedef T${at} T${at + 1}[1];`)}`,
  parameters: (n) => `void g${"(void ".repeat(n)}()${")".repeat(n)};`,
  structs: (n) => `${"struct { ".repeat(n)}int a;${" } a;".repeat(n)}`,
  typeof: (n) => `${"typeof(".repeat(n)}int${")".repeat(n)} v;`,
  initializers: (n) => `int v = ${"{".repeat(n)}1${"}".repeat(n)};`,
};

test.each(Object.entries(NESTINGS))("%s nest 250 deep, and far deeper are refused", (_, make) => {
  expect(read(make(250)).messages).toEqual([]);
  const { problems, whole } = read(`${make(10_000)}\nint after(void) { return 0; }`);
  expect(problems).toMatchObject([{ kind: "limit", message: "This code is nested beyond the limit of 256 levels" }]);
  expect(whole).toEqual(["after"]);
});

test.each([
  ["an else-if chain", inBody(`${times(5000, (n) => `if (a == ${n}) return ${n}; else `)} return 0;`)],
  ["a switch", inBody(`switch (a) { ${times(10_000, (n) => `case ${n}: `)} return 1; }`)],
  ["a chain of conditionals", inBody(`return ${times(5000, (n) => `a == ${n} ? 1 : `)} 0;`)],
  ["a block of declarations", inBody(times(20_000, (n) => `int v${n} = a;`))],
  ["an enum", `enum { ${times(20_000, (n) => `E${n},`)} };`],
  [
    "a struct that is filled backward",
    `struct { ${times(10_000, (n) => `int m${n}[1];`)} } v = { ${times(10_000, (n) => `.m${9999 - n} = { 1 },`)} };`,
  ],
])("%s may be very long", (_, text) => expect(read(text).messages).toEqual([]));

test("an initializer may have a million elements", () => {
  const [{ type, initializer }] = accept(`int v[] = { ${"1,".repeat(1_000_000)} };`).variables;
  expect([type.length, initializer.entries.at(-1).offset]).toEqual([1_000_000, 3_999_996]);
});

test("a sum on a line of a megabyte is a constant", () => {
  expect(foldedValue(accept(`int v = 0${" + 1".repeat(250_000)};`).variables[0].initializer)).toBe(250_000);
});

test("constants that double each other take no exponential time", () => {
  const chain = times(30, (n) => `const int c${n + 1} = c${n} + c${n};`);
  expect(accept(`const int c0 = 1; ${chain} char v[c30];`).variables.at(-1).type.length).toBe(2 ** 30);
});

test.each([
  ["char v[] = { [0 ... 2000000000] = 1 };", /limit of 4,000,000 values/],
  ["_BitInt(100000) v;", /limited to 65535 bits/],
])("%s is refused", (text, message) => {
  expect(read(text).problems).toMatchObject([{ kind: "limit", message: expect.stringMatching(message) }]);
});
