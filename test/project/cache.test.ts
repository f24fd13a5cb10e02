import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { UnitAnalysis } from "../../server/src/analysis/unit-analysis";
import { LoweredUnit } from "../../server/src/ir/lowered-unit";
import { DiskCache } from "../../server/src/project/running/cache/disk-cache";
import { found, project } from "./harness";

const SOURCE = `#include "by.h"
struct pair { int a, b; };
static int divisor(void) { return BY; }
int caller(int n) { return n / divisor(); }
int reader(struct pair *p) { return p->b; }
int loner(int n) { return n + 1; }
`;
const FILES = { "a.c": SOURCE, "inc/by.h": "#define BY 1\n", "compile_flags.txt": "-Iinc\n" };

/** A plugin is never stored on disk, so this is about what a running workspace keeps. */
function counting(box) {
  globalThis.inspected = [];
  const on = "{ inspectFunction({ fn }) { globalThis.inspected.push(fn.ref.name); } }";
  box.write(
    "count.cjs",
    `module.exports = require("bugpath").defineChecker({ name: "test.Count", profiles: ["default"], on: ${on} });`,
  );
  const workspace = box.open({ settings: { plugins: [box.at("count.cjs")] } });
  return async (request = {}) => {
    await workspace.analyzeFile(box.at("a.c"), request);
    return globalThis.inspected.splice(0);
  };
}

test.each([
  ["nothing", "a.c", SOURCE, []],
  ["a comment that moves every line", "a.c", `/* new */\n\n${SOURCE}`, []],
  ["one function", "a.c", SOURCE.replace("n + 1", "n + 2"), ["loner"]],
  ["a type", "a.c", SOURCE.replace("int a, b", "long a; int b"), ["reader"]],
  ["a macro that a callee uses", "inc/by.h", "#define BY 2\n", ["divisor", "caller"]],
  ["a new header that hides the old one", "by.h", "#define BY 2\n", ["divisor", "caller"]],
])("after a change of %s, only what rests on it is analyzed again", async (_, file, text, again) => {
  const box = project(FILES);
  const analyze = counting(box);
  expect(await analyze()).toEqual(["divisor", "caller", "reader", "loner"]);
  box.write(file, text);
  expect(await analyze()).toEqual(again);
});

test("the edited function goes first, and is told before the others are done", async () => {
  const partials = [];
  const order = await counting(project(FILES))({ first: ["reader"], onPartial: (partial) => partials.push(partial) });
  expect(order[0]).toBe("reader");
  expect(partials[0]).toMatchObject({ stage: "functions", pending: expect.arrayContaining(["caller"]) });
  expect(partials[0].pending).not.toContain("reader");
});

test("another process finds results on disk, until a header, a flag or a setting changes", async () => {
  const box = project(FILES);
  const run = async (settings?) =>
    (await box.analyze({ settings })).map((result) => [result.cached, ...found(result)])[0];
  expect([await run(), await run()]).toEqual([[false], [true]]);
  box.write("inc/by.h", "#define BY 0\n");
  const report = "a.c:4 core.DivideZero";
  expect([await run(), await run()]).toEqual([
    [false, report],
    [true, report],
  ]);
  expect(await run({ extraFlags: ["-DNEW"] })).toEqual([false, report]);
  expect(await run({ checks: ["-core.DivideZero"] })).toEqual([false]);
});

test("an aborted request rejects, and the next one is whole", async () => {
  const box = project({ ...FILES, "inc/by.h": "#define BY 0\n" });
  const workspace = box.open({ jobs: 1 });
  const controller = new AbortController();
  const request = {
    signal: controller.signal,
    first: ["loner"],
    onPartial: () => controller.abort(new Error("stale")),
  };
  await expect(workspace.analyzeFile(box.at("a.c"), request)).rejects.toThrow("stale");
  const result = await workspace.analyzeFile(box.at("a.c"));
  expect([result.analyzed.length, found(result)]).toEqual([4, ["a.c:4 core.DivideZero"]]);
});

test("the folder stays within its size", () => {
  const folder = project().at("cache");
  const cache = new DiskCache(folder, 2 ** 20);
  for (let index = 0; index < 600; index++) cache.set(`key ${index}`, "x".repeat(8000));
  const sizes = fs.readdirSync(folder, { recursive: true }).map((name) => fs.statSync(path.join(folder, name)));
  expect(sizes.reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0)).toBeLessThanOrEqual(2 ** 20);
  expect([cache.get("key 0"), cache.get("key 599")?.length]).toEqual([undefined, 8000]);
});

test("a save lowers only what the edited function needs, and still sees each change of a habit or a hook", async () => {
  const reader = (name, body) => `int ${name}(void) { int *p = lookup(); ${body} }\n`;
  const textOf = ({ gap = "", use = "return p ? *p : 0;", hook = "drop", edit = "" }) =>
    `int *lookup(void); void free(void *);
static void drop(int *p) { free(p); }
static void keep(int *p) { *p = 0; }
struct hooks { void (*drop)(int *); };
void set(struct hooks *h) { ${gap}h->drop = ${hook}; }
${["a", "b", "c", "d"].map((name) => reader(name, use)).join("")}
int edited(struct hooks *h, int *p) { ${edit}h->drop(p); return *p; }
int trusting(void) { return *lookup(); }
`;
  const box = project({ "a.c": textOf({}) });
  const workspace = box.open({ cache: false });
  await workspace.analyzeFile(box.at("a.c"));
  const lower = vi.spyOn(LoweredUnit.prototype, "lower");
  onTestFinished(() => lower.mockRestore());
  const [outcomes, lowered] = [new Set(), []];
  const { analyze } = UnitAnalysis.prototype;
  const analyzing = vi.spyOn(UnitAnalysis.prototype, "analyze").mockImplementation(async function (
    this: UnitAnalysis,
    ...given
  ) {
    const record = await analyze.apply(this, given);
    lowered.push(new Set(lower.mock.calls.map(([{ symbol }]) => symbol.name)));
    return record;
  });
  onTestFinished(() => analyzing.mockRestore());
  for (const change of [{ edit: "p++; p--; " }, { gap: "\n\n" }, { use: "return *p;" }, { hook: "keep" }, {}]) {
    box.write("a.c", textOf(change));
    const { reports } = await workspace.analyzeFile(box.at("a.c"), { first: ["edited"] });
    expect(reports).toEqual((await box.analyze({ cache: false, oneShot: true }))[0].reports);
    outcomes.add(JSON.stringify(reports));
  }
  expect([outcomes.size, [...lowered[0]].sort()]).toEqual([5, ["drop", "edited"]]);
});
