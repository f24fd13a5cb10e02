import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, onTestFinished, test } from "vitest";
import { CONTRADICTION, refutationQuery } from "../../server/src/engine/solver/smt";
import { isImpossible } from "../../server/src/project/host/z3";
import { scope } from "./notation";

const query = (given) => refutationQuery(scope().assumptions(given));

test.each([
  "i > 0, i < j, x != 0",
  "i * j == 12, i > 1, j > 1, i < 100, j < 100",
  "m & 0x30, m & 0x0c, m % 7 == 3",
  "(u * 31 + v) % 97 == 5, u > v",
  "i != j, j != k, i != k",
  "x + y < x, z / 3 > y",
  "(x + 7 & ~7) > y * 24, y > 2, x - y < 4096",
  "u >> k & 1, k > 3, k < 32",
])("%s needs no Z3", (given) => expect(query(given)).toBeUndefined());

test.each(["b < 2, c < 2, u < 2, b != c, c != u, b != u", "b * b == 50"])("%s is refuted without Z3", async (given) => {
  expect(query(given)).toBe(CONTRADICTION);
  expect(await isImpossible(CONTRADICTION)).toBe(true);
});

test.each(["u * u == 2", "(i ^ j) == (i | j), (i & j) != 0"])("%s is refuted by Z3", async (given) => {
  expect(query(given)).toContain("QF_BV");
  expect(await isImpossible(query(given))).toBe(true);
});

test("holes do not multiply around a cycle", () => {
  expect(query("z >= 5, z <= 9007199254740993, y >= 129, z / y == x, y == x + 5, x > 981020")).not.toBe(CONTRADICTION);
});

test("only the groups without a witness are sent", () => {
  expect(query("x * y > 5, u * u == 2, i < j")).toBe(query("m * m == 2"));
});

test("what is possible, malformed or too hard is not impossible", async () => {
  expect(await isImpossible(query("u * u == 1522756"))).toBe(false);
  expect(await isImpossible("(assert (nonsense")).toBe(false);
  expect(await isImpossible(query("y != 0, x / y * y + x % y != x"))).toBe(false);
});

describe("in a worker thread, which then ends by itself", () => {
  function answer(modules) {
    const folder = mkdtempSync(join(tmpdir(), "bugpath-z3-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const contents = `
      import { isMainThread, Worker } from "node:worker_threads";
      import { isImpossible } from "./server/src/project/host/z3";
      if (isMainThread) new Worker(__filename);
      else isImpossible(${JSON.stringify(query("u * u == 2"))}).then((answer) => console.log(String(answer)));`;
    const outfile = join(folder, "ask.cjs");
    buildSync({
      stdin: { contents, resolveDir: resolve(".") },
      outfile,
      bundle: true,
      platform: "node",
      external: ["z3-solver"],
      supported: { "dynamic-import": false },
    });
    return execFileSync(process.execPath, [outfile], { env: { NODE_PATH: modules }, encoding: "utf8" });
  }

  test("Z3 answers", () => expect(answer(resolve("node_modules"))).toBe("true\n"));
  test("nothing is impossible if Z3 is absent", () => expect(answer("")).toBe("false\n"));
});
