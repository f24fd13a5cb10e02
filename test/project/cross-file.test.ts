import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { found, project } from "./harness";

const CALLER = "int divisor(void);\nint scale(int n) {\n  return n / divisor();\n}\n";
const ZERO = "int divisor(void) { return 0; }\n";
const REPORT = "a.c:3 core.DivideZero";
const database = (...commands) =>
  JSON.stringify(commands.map((words) => ({ file: words.split(" ").at(-1), command: `cc ${words}` })));
const reportsOf = async (files, settings = {}) => found(await project(files).analyze({ settings, cache: false }));

describe("calls into other files", () => {
  test("are followed, with steps there, unless that is turned off", async () => {
    const [result] = await project({ "a.c": CALLER, "b.c": ZERO }).analyze();
    expect(found(result)).toEqual([REPORT]);
    expect(result.reports[0].steps.map(({ place }) => path.basename(place.file))).toContain("b.c");
    expect(await reportsOf({ "a.c": CALLER, "b.c": ZERO }, { crossFile: false })).toEqual([]);
  });

  test("reach on through a third file, whose static namesake is its own", async () => {
    const files = {
      "a.c": `${CALLER}static int pick(void) { return 1; }\nint one(void) { return pick(); }\n`,
      "b.c": "int deeper(void);\nint divisor(void) { return deeper(); }\n",
      "c.c": "static int pick(void) { return 0; }\nint deeper(void) { return pick(); }\n",
    };
    expect(await reportsOf(files)).toEqual([REPORT]);
  });

  test.each([
    ["with several definitions", { "b.c": ZERO, "c.c": ZERO }],
    ["that is static there", { "b.c": `static ${ZERO}` }],
    ["that is weak", { "b.c": `__attribute__((weak)) ${ZERO}` }],
    ["for another machine", { "b.c": ZERO, "compile_commands.json": database("a.c", "-m32 b.c") }],
  ])("are not followed to a name %s", async (_, others) => {
    expect(await reportsOf({ "a.c": CALLER, ...others })).toEqual([]);
  });

  test("are followed into a file that two commands compile alike", async () => {
    const files = { "a.c": CALLER, "b.c": ZERO, "compile_commands.json": database("a.c", "b.c", "-DPIC b.c") };
    expect(await reportsOf(files)).toEqual([REPORT]);
  });

  test("give one report for a cause that several files reach", () => {
    const caller = (name, index) => `int at(int);\nint ${name}(void) { return at(${index}); }\n`;
    const box = project({
      "a.c": caller("a", 5),
      "b.c": caller("b", 7),
      "c.c": "int t[2];\nint at(int i) { return t[i]; }\n",
    });
    expect(box.reports("check", ".")).toMatchObject([{ checker_name: "security.ArrayBound", line: 2 }]);
  });

  test("withdraw a report whose path they show to be impossible", async () => {
    const files = {
      "a.c": "int ready(void);\nint f(void) {\n  int n;\n  if (ready()) n = 1;\n  return n;\n}\n",
      "b.c": "int ready(void) { return 1; }\n",
    };
    expect(await reportsOf(files, { crossFile: false })).toEqual(["a.c:5 core.uninitialized.UndefReturn"]);
    expect(await reportsOf(files)).toEqual([]);
    // With no steps to spend in other files, the summary says as much.
    const starved = { "ctu-max-nodes-min": 0, "ctu-max-nodes-pct": 0 };
    expect(await reportsOf(files, { analyzerConfig: starved })).toEqual([]);
  });

  test("come after the file's own reports, and follow an unsaved edit of the other file", async () => {
    const box = project({ "a.c": CALLER, "b.c": ZERO, "compile_commands.json": database("a.c", "b.c") });
    const workspace = box.open();
    const partials = [];
    const result = await workspace.analyzeFile(box.at("a.c"), { onPartial: (partial) => partials.push(partial) });
    expect([partials.at(-1), found(result)]).toMatchObject([{ stage: "file", reports: [] }, [REPORT]]);
    workspace.setOverlay(box.at("b.c"), ZERO.replace("0", "2"));
    expect(workspace.filesChanged([box.at("b.c")])).toEqual([box.at("a.c")]);
    expect(found(await workspace.analyzeFile(box.at("a.c")))).toEqual([]);
  });
});

test("a save interrupts another file's cross-file phase, which then goes on", async () => {
  const box = project({ "a.c": CALLER, "b.c": ZERO, "compile_commands.json": database("a.c", "b.c") });
  // The second look at `scale` holds the only worker until the test lets go, and `later` is still to come.
  box.write("a.c", `${CALLER}int later(int n) {\n  return n / divisor();\n}\n`);
  box.write(
    "hold.cjs",
    `const fs = require("fs");
const log = ${JSON.stringify(box.at("log"))};
module.exports = require("bugpath").defineChecker({ name: "test.Hold", profiles: ["default"], on: { inspectFunction({ fn }) {
  fs.appendFileSync(log, fn.ref.name + " ");
  while (fs.readFileSync(log, "utf8") === "scale later scale ");
} } });`,
  );
  const workspace = box.open({ jobs: 1, settings: { plugins: [box.at("hold.cjs")] } });
  const first = workspace.analyzeFile(box.at("a.c"), { onPartial() {} });
  await expect.poll(() => box.read("log"), { timeout: 60_000 }).toBe("scale later scale ");
  const saved = workspace.analyzeFile(box.at("b.c"), { onPartial() {} });
  await workspace.setupOf(box.at("b.c"));
  await setImmediate();
  box.write("log", "");
  await saved;
  expect([found(await first), box.read("log")]).toEqual([[REPORT, "a.c:6 core.DivideZero"], "divisor later "]);
});

test.each([
  ["is constant", "const", "const int by = 0;\n", [REPORT]],
  ["nothing writes", "", "int by;\nint get(void) { return by; }\n", [REPORT]],
  ["something writes", "", "int by;\nvoid set(void) { by = 2; }\n", []],
  ["has its address taken", "", "int by;\nint *where = &by;\n", []],
  ["is volatile", "volatile", "volatile int by;\n", []],
  ["broken code might write", "", "int by;\nvoid set(void) { by = ; }\n", []],
])("a global of another file that %s", async (_, qualifier, definition, reports) => {
  const user = `extern ${qualifier} int by;\nint scale(int n) {\n  return n / by;\n}\n`;
  expect(await reportsOf({ "a.c": user, "b.c": definition })).toEqual(reports);
});

describe("statistical checks", () => {
  const HEAD = "int save(void); int *find(void);\n";
  const times = (count, body) =>
    HEAD + Array.from({ length: count }, (_, n) => `int f${n}(void) { ${body} }\n`).join("");
  const lapse = (body) => `${HEAD}int odd(void) { ${body} }\n`;
  const [UNCHECKED, SPECIAL] = ["Unchecked", "Special"].map((kind) => [`a.c:2 statisticsbased.${kind}ReturnValue`]);
  const MISSING = "a.c:2 unix.MissingNullCheck";

  test.each([
    ["an ignored result", 9, "return save() ? 1 : 2;", "save(); return 0;", UNCHECKED],
    ["too few samples", 8, "return save() ? 1 : 2;", "save(); return 0;", []],
    ["a cast to void", 9, "return save() ? 1 : 2;", "(void)save(); return 0;", []],
    ["no test for null", 9, "int *p = find(); if (!p) return 0; return *p;", "return *find();", [MISSING, ...SPECIAL]],
    ["no test for a negative value", 9, "int n = save(); return n < 0 ? 0 : n;", "return save() + 1;", SPECIAL],
    ["a result that is passed on", 10, "int n = save(); return n < 0 ? 0 : n;", "return save();", []],
  ])("%s", async (_, count, careful, careless, reports) => {
    expect(await reportsOf({ "a.c": lapse(careless), "b.c": times(count, careful) }, { statistics: true })).toEqual(
      reports,
    );
  });

  test("are off by default, and heed their threshold", async () => {
    const files = { "a.c": lapse("save(); return 0;"), "b.c": times(9, "return save() ? 1 : 2;") };
    expect(await reportsOf(files)).toEqual([]);
    expect(await reportsOf(files, { statistics: true, statisticsThreshold: 0.95 })).toEqual([]);
  });
});
