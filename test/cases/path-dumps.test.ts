import { expect, test } from "vitest";
import { analyzeCode } from "../../server/src/index";

const source = `int getchar(void);
static int twice(int n) { return 2 * n; }
int run(int flag) {
  int c = getchar();
  if (flag) return twice(4);
  return c;
}`;

const analyze = (name) => analyzeCode(source, { checks: [name] });
const printed = async (name) => (await analyze(name)).debug.map(({ text }) => text).join("");
const reported = async (name) =>
  (await analyze(name)).reports.map(({ place, message }) => `${place.start.line} ${message}`);

test("DumpCalls", async () => expect(await printed("debug.DumpCalls")).toContain("twice(4)\nReturning 8\n"));
test("DumpTraversal", async () => expect(await printed("debug.DumpTraversal")).toContain("--BEGIN FUNCTION--\n5 if\n"));
test("TaintTest", async () => expect(await reported("debug.TaintTest")).toEqual(["4 tainted", "6 tainted"]));
test("Stats", async () =>
  expect((await reported("debug.Stats")).join()).toMatch(/run -> .*Unreached blocks: 0 \| Paths: 2/));
test("ReportStmts", async () => expect(await reported("debug.ReportStmts")).toContain("5 Statement"));

test("ViewExplodedGraph parts at the branch", async () => {
  const { text } = (await analyze("debug.ViewExplodedGraph")).debug.find(
    ({ fileName }) => fileName === "input.c.run.paths.dot",
  );
  expect(text.match(/n\d+ -> n\d+/g)).toEqual(["n0 -> n1", "n0 -> n2"]);
});
