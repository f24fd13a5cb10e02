import { expect, test } from "vitest";
import { analyzeCode, defineChecker, UsageError } from "../../server/src";
import { sandbox } from "../workflow/sandbox";

test("analyzeCode takes headers, macros and settings, and says what it could not analyze", async () => {
  const source =
    '#include <stdlib.h>\n#include "by.h"\nint f(int n) { int by = BY; return n / by; }\nint g(void) { ) }\n';
  const options = { files: { "by.h": "#define BY ZERO\n" }, defines: ["ZERO=0"] };
  expect(await analyzeCode(source, options)).toMatchObject({
    reports: [{ checker: "core.DivideZero", place: { file: "/input.c", caret: { line: 3 } } }],
    problems: [{ kind: "syntax", skipped: ["g"] }],
  });
  expect((await analyzeCode(source, { ...options, checks: ["-core"] })).reports).toEqual([]);
  await expect(analyzeCode(source, { checks: ["cor"] })).rejects.toThrow(UsageError);
});

const NO_SLEEP = {
  name: "mine.NoSleep",
  summary: "A long sleep.",
  cwe: 0,
  severity: "low",
  profiles: ["default"],
  options: { Longest: { type: "count", default: 5, summary: "In seconds." } },
};
const callbacks = (settings) => ({
  before: {
    nap(path, { args }) {
      if (path.constant(args[0].value) > settings.option(NO_SLEEP, "Longest")) path.report("Too long");
    },
  },
});
const SLEEPER = "void nap(int);\nvoid f(void) { int n = 3; nap(n * 2); }\n";

test("analyzeCode runs a checker of the caller's, with its options", async () => {
  const checkers = [defineChecker({ ...NO_SLEEP, on: callbacks })];
  expect((await analyzeCode(SLEEPER, { checkers })).reports).toMatchObject([
    { checker: "mine.NoSleep", message: "Too long" },
  ]);
  expect((await analyzeCode(SLEEPER, { checkers, checkerConfig: { "mine.NoSleep:Longest": 6 } })).reports).toEqual([]);
});

test("--plugin loads the same checker from a file, and says what is wrong with one that it cannot use", () => {
  const plugin = `const NO_SLEEP = ${JSON.stringify(NO_SLEEP)};
console.log("noise");
exports.noSleep = require("bugpath").defineChecker({ ...NO_SLEEP, on: ${callbacks} });`;
  const project = sandbox({ "a.c": SLEEPER, "mine.js": plugin, "none.js": "", "broken.js": "(" });
  expect(project.reports("check", "a.c", "--plugin", "mine.js")).toMatchObject([
    { checker_name: "mine.NoSleep", line: 2 },
  ]);
  expect(project.bugpath("checkers", "mine", "--plugin", "mine.js").stdout).toBe("+ mine.NoSleep  A long sleep.\n");
  const complaints = {
    "none.js": /exports no checker/,
    "broken.js": /cannot load the plugin/,
    "gone.js": /no such file/,
  };
  for (const [file, complaint] of Object.entries(complaints)) {
    expect(project.bugpath("check", "a.c", "--plugin", file)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(complaint),
    });
  }
});
