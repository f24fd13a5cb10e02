// Shapes that generated code takes. Each would overflow the stack if its depth were met by recursion.
import { expect, test } from "vitest";
import { flowOf } from "../../server/src/ir/flow";
import { lowered, unitOf } from "./harness";

const times = (count, make, separator = " ") => Array.from({ length: count }, (_, i) => make(i)).join(separator);

test.each([
  ["else if", times(5000, (i) => `if (x == ${i}) y = ${i};`, " else "), 10_000],
  ["cases", `switch (x) { ${times(10_000, (i) => `case ${i}: y = ${i}; break;`)} }`, 10_000],
  ["labels", times(5000, (i) => `l${i}: if (y++ == x) goto l${(i * 7) % 5000};`), 5000],
  ["||", `y = ${times(10_000, (i) => `x == ${i}`, " || ")};`, 10_000],
  ["?:", `y = ${times(5000, (i) => `x == ${i} ? ${i} :`)} 0;`, 10_000],
  ["terms", `y = ${times(20_000, () => "x", " + ")};`, 1],
  ["commas", `y = (${times(20_000, () => "x++", ", ")});`, 1],
])("a long run of %s", (_, body, blocks) => {
  const fn = lowered(`int f(int x, int y) { ${body} return y; }`);
  expect(flowOf(fn).postDominator.length).toBeGreaterThanOrEqual(blocks);
});

test("a large table is data, not instructions", () => {
  const values = times(50_000, (i) => (i % 255) + 1, ",");
  expect(lowered(`int f(int i) { int table[] = {${values}}; return table[i]; }`).instructionCount).toBeLessThan(10);
  const { program } = unitOf(`const unsigned char table[] = {${values}};`);
  expect(program.global(program.globalByKey("table")).initializer.at(-1).offset).toBeLessThan(50_000);
});
