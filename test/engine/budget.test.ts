// However many paths a function has, its steps stay within a multiple of the budget, and its end is reached.
import path from "node:path";
import { expect, test } from "vitest";
import { checkInProcess } from "../cases/in-process";

const times = (count, piece) => Array.from({ length: count }, (_, i) => piece(i)).join("\n");
const forks = times(16, (i) => `if (g(${i})) n += ${2 ** i};`);

test.each([
  ["forks", forks],
  [
    "forks before nested loops",
    `${forks} for (int i = 0; i < 9; i++) for (int j = 0; j < 9; j++) for (int k = 0; k < 3; k++) n++;`,
  ],
  ["forks in short loops", times(12, () => "for (int i = 0; i < 15; i++) if (g(i)) n += i;")],
  ["blocks that escape", times(600, () => "h(malloc(8));")],
])("%s", async (_, body) => {
  const source = `int g(int); void h(void *); void *malloc(unsigned long);
    int f(void) { int n = 0, zero = 0; ${body} return n / zero; }`;
  const { results } = await checkInProcess(path.join(import.meta.dirname, "budget.c"), [], source);
  expect(results[0].reports.map(({ checker }) => checker)).toEqual(["core.DivideZero"]);
  expect(results[0].analyzed[0].steps).toBeLessThan(60_000);
});
