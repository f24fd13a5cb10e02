// Each option of `--analyzer-config` in release 0.1.0 still has its effect.
import { describe, expect, test } from "vitest";
import { library, TARGET, workspace } from "./workspace";

const { analyzeCode, defineChecker } = library();

async function analyze(source, analyzerConfig = {}, more = {}) {
  const { reports, problems } = await analyzeCode(source, { analyzerConfig, checks: ["-deadcode"], ...more });
  expect(problems).toEqual([]);
  return reports;
}
const checkersOf = async (...given) => (await analyze(...given)).map(({ checker }) => checker);

/**
 * The numbers that `mark` is given on the paths of `entry`. The limits are watched by a plugin, since a report might
 * be found in some other way than by following the path.
 */
async function marksReached(source, analyzerConfig = {}) {
  const marks = new Set();
  const mark = (path, { args }) => {
    if (path.analysis.fn.ref.name === "entry") marks.add(path.constant(args[0].value));
  };
  const watcher = defineChecker({ name: "example.Marks", cwe: 0, profiles: ["default"], on: { evaluate: { mark } } });
  await analyze(`void mark(int); int coin(void);\n${source}`, analyzerConfig, { checkers: [watcher] });
  return [...marks];
}

test("max-nodes bounds the steps of a function", async () => {
  const source = `void entry(void) { int n = 0; ${"n *= 2; if (coin()) n++; ".repeat(6)} mark(n); }`;
  expect(await marksReached(source, { "max-nodes": 20_000 })).toHaveLength(64);
  expect((await marksReached(source, { "max-nodes": 10 })).length).toBeLessThan(16);
});

test("max-inlinable-size bounds the callees that are followed", async () => {
  const source = (size) => `void callee(int *n) { ${"*n = *n * 3 + 1; ".repeat(size)} mark(1); }
    void entry(int *n) { callee(n); }`;
  expect(await marksReached(source(20))).toEqual([1]);
  expect(await marksReached(source(20), { "max-inlinable-size": 40 })).toEqual([]);
  expect(await marksReached(source(200))).toEqual([]);
  expect(await marksReached(source(200), { "max-inlinable-size": 2000 })).toEqual([1]);
});

test("max-inline-depth bounds how deep calls are followed", async () => {
  const work = "*n = *n * 3 + 1; ".repeat(10);
  const level = (depth) => `void level${depth}(int *n) { ${work} mark(${depth}); if (coin()) level${depth + 1}(n); }`;
  const source = `void level4(int *); ${[3, 2, 1].map(level).join("\n")} void entry(int *n) { if (coin()) level1(n); }`;
  expect(await marksReached(source)).toEqual([1, 2, 3]);
  expect(await marksReached(source, { "max-inline-depth": 2 })).toEqual([1, 2]);
  expect(await marksReached(source, { "max-inline-depth": 0 })).toEqual([]);
});

test("max-exact-rounds bounds the loops that are followed round by round", async () => {
  const source = "void entry(void) { for (int i = 0; i < 30; i++) mark(i); }";
  expect(await marksReached(source)).toContain(15);
  expect(await marksReached(source, { "max-exact-rounds": 29 })).not.toContain(15);
});

test("prune-paths leaves out a call that does not matter", async () => {
  const source = `static int clamp(int n) { return n > 9 ? 9 : n; }
    int entry(void) { int *p = 0; int n = clamp(3); return n + *p; }`;
  const functionsOnPath = async (config) => (await analyze(source, config))[0].steps.map((step) => step.functionName);
  expect(await functionsOnPath({})).not.toContain("clamp");
  expect(await functionsOnPath({ "prune-paths": false })).toContain("clamp");
});

const DEFENSIVE = `static void touch(int *p) { if (!p) return; *p = 1; }
  int entry(int *p) { touch(p); return *p; }`;
const NULL_RETURN = `int known(int key); static int cell;
  static int *find(int key) { if (!known(key)) return 0; return &cell; }
  int entry(int key) { return *find(key); }`;

describe.each([
  ["suppress-inlined-defensive-checks", DEFENSIVE, "suppress-null-return-paths"],
  ["suppress-null-return-paths", NULL_RETURN, "suppress-inlined-defensive-checks"],
])("%s", (option, source, other) => {
  test("drops the report by default, whatever the other option is", async () => {
    expect(await checkersOf(source)).toEqual([]);
    expect(await checkersOf(source, { [option]: true, [other]: false })).toEqual([]);
  });

  test("shows it, as a plain report, when it is off", async () => {
    const reports = await analyze(source, { [option]: false });
    expect(reports).toMatchObject([{ checker: "core.NullDereference", message: expect.not.stringMatching(/guess/) }]);
  });

  test("report-guesses shows what it dropped, as a guess", async () => {
    const reports = await analyze(source, { "report-guesses": true });
    expect(reports).toMatchObject([{ checker: "core.NullDereference", message: expect.stringMatching(/guess/) }]);
  });
});

test("report-guesses shows a guess that no option turns off, and leaves a sure report as it is", async () => {
  const guess = `int mean(const int *cells, int n) {
    int sum = 0;
    for (unsigned i = 0; i < (unsigned)n; i++) sum += cells[i];
    return sum / n;
  }`;
  expect(await checkersOf(guess)).toEqual([]);
  expect(await checkersOf(guess, { "report-guesses": true })).toEqual(["core.DivideZero"]);
  const sure = "int entry(int n) { return n ? 0 : 1 / n; }";
  expect(await checkersOf(sure)).toEqual(["core.DivideZero"]);
  expect(await analyze(sure, { "report-guesses": true })).toEqual(await analyze(sure));
});

describe("the budget of the cross-file phase", () => {
  const { reports } = workspace("plugins");
  /** Whether the plugin's resource is followed through three calls in another file. */
  const isFollowed = (min, pct) => {
    const budget = [`ctu-max-nodes-min=${min}`, `ctu-max-nodes-pct=${pct}`].flatMap((it) => ["--analyzer-config", it]);
    const found = reports("check", "users.c", "wrappers.c", "-j1", "--plugin", "channels.cjs", ...budget, ...TARGET);
    return found.some(({ message }) => message.startsWith("deep_leak"));
  };

  test("can be none", () => expect(isFollowed(0, 0)).toBe(false));
  test("is at least ctu-max-nodes-min", () => expect(isFollowed(2000, 0)).toBe(true));
  test("grows with ctu-max-nodes-pct", () => expect(isFollowed(0, 50_000)).toBe(true));
});
