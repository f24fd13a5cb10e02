// The contract of `bugpath check`, on the built command.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { brief, sandbox } from "../workflow/sandbox";

const CLEAN = "int clean(int n) { return n + 1; }\n";
const DIVISION = "int divide(int n) {\n  int by = 0;\n  return n / by;\n}\n";
const BY_FLAG = "int divide(int n) {\n  int by = BY;\n  return n / by;\n}\n";
const FREED = `#include <stdlib.h>
#define DROP(p) free(p)
int use(int *p) {
  DROP(p);
  return *p;
}
`;

describe("the exit status", () => {
  test("is 0 with no report, and 2 with one, which is shown in clang's form", () => {
    const { bugpath } = sandbox({ "clean.c": CLEAN, "bug.c": DIVISION });
    expect(bugpath("check", "clean.c")).toMatchObject({ status: 0, stdout: "" });
    const { status, stdout } = bugpath("check", "bug.c");
    expect(status).toBe(2);
    expect(stdout).toMatch(/^bug\.c:3:12: warning: .*`by`.* \[core\.DivideZero\]\n.*return n \/ by;\n.*\^/);
  });

  test.each([
    ["a syntax error", `int broken(void) { return 1 +; }\n${DIVISION}`, /a\.c:1:\d+: error: [^]*broken/],
    ["a missing header", `#include "gone.h"\n${DIVISION}`, /a\.c:1:\d+: error: .*gone\.h/],
  ])("is 3 for %s, and the reports that were found are still printed", (_, text, complaint) => {
    expect(sandbox({ "a.c": text }).bugpath("check", "a.c")).toMatchObject({
      status: 3,
      stdout: expect.stringContaining("core.DivideZero"),
      stderr: expect.stringMatching(complaint),
    });
  });

  test("is 3 for a listed file that is gone, but not for a budget that runs out", () => {
    const project = sandbox({ "a.c": CLEAN, "compile_commands.json": '[{"file":"gone.c","command":"cc gone.c"}]' });
    expect(project.bugpath("check")).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/gone\.c.*no such file/),
    });
    project.write("a.c", `int g(void);\nint f(int n) {\n${"  if (g()) n = n * 3 + 1;\n".repeat(30)}  return n;\n}\n`);
    expect(
      project.bugpath("check", "a.c", "--analyzer-config", "max-nodes=20", "--analyzer-stats", "--"),
    ).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/a\.c:2: f: \d+ steps, out of budget/),
    });
  });

  test.each([
    ["nowhere.c", /no file or folder .*nowhere\.c/],
    ["", /nothing to analyze/],
    ["empty", /no source file in empty/],
    ["a.c --frobnicate", /unknown option/],
    ["a.c -j 0", /positive integer/],
    ["a.c --format xml", /text, json/],
    ["a.c -p nowhere", /no file or folder .*nowhere/],
    ["-p bad.json", /bad\.json:2: .*cannot be read/],
    ["a.c -e core.DivideZerro", /did you mean `core\.DivideZero`/],
    ["a.c --analyzer-config max-nodes=-1", /`max-nodes` expects a non-negative integer, not `-1`/],
    ["a.c --analyzer-config prune-path=false", /did you mean `prune-paths`/],
    ["a.c --checker-config optin.performance.Padding:AllowedPad=x", /expects a non-negative integer/],
    [
      "a.c --checker-config optin.performance.Padding:AlowedPad=1",
      /did you mean `optin\.performance\.Padding:AllowedPad`/,
    ],
  ])("is 1 for `check %s`", (line, complaint) => {
    const { bugpath } = sandbox({ "a.c": CLEAN, "empty/notes.txt": "", "bad.json": '[\n{"file" "a.c"}]' });
    const words = line.split(" ").filter(Boolean);
    expect(bugpath("check", ...words)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(complaint),
    });
  });
});

test("JSON is all of standard output, with the path, the macro and the most exact CWE", () => {
  const project = sandbox({ "a.c": `${FREED}int broken(void) { ) }\n` });
  const { stdout, status } = project.bugpath("check", "a.c", "--format", "json");
  expect([status, JSON.parse(stdout)]).toMatchObject([
    3,
    {
      version: 1,
      reports: [
        {
          file: { path: project.at("a.c") },
          line: 5,
          checker_name: "unix.Malloc",
          cwe: 416,
          report_hash: expect.stringMatching(/^[0-9a-f]{32}$/),
          review_status: "unreviewed",
          bug_path_events: expect.arrayContaining([expect.objectContaining({ line: 4 })]),
          macro_expansions: [expect.objectContaining({ name: "DROP" })],
        },
      ],
    },
  ]);
});

test("a macro's expansion is told once, with the steps or without them", () => {
  const { bugpath } = sandbox({ "a.c": FREED });
  for (const options of [[], ["--no-print-steps"], ["--format", "html"]]) {
    expect(bugpath("check", "a.c", ...options).stdout.match(/`DROP` expands to/g)).toHaveLength(1);
  }
});

test("-e and -d apply in order", () => {
  const { reports } = sandbox({ "a.c": DIVISION });
  expect(brief(reports("check", "a.c", "-d", "core", "-e", "core.DivideZero"))).toEqual(["a.c:3 core.DivideZero"]);
  expect(reports("check", "a.c", "-e", "core.DivideZero", "-d", "core")).toEqual([]);
});

test("flags come from a database above the file, from -p, or in their place from after --", () => {
  const project = sandbox({ "src/a.c": BY_FLAG, "other/compile_flags.txt": "-DBY=1\n" });
  const command = { directory: project.at("src"), file: "a.c", command: `ccache cc "-DBY=(1 - 1)" -c a.c` };
  project.write("build/compile_commands.json", `\ufeff${JSON.stringify([command])}`);
  const statusOf = (...words) => project.bugpath("check", ...words).status;
  expect([statusOf(), statusOf("src"), statusOf("src", "-p", "other"), statusOf("src", "--", "-DBY=1")]).toEqual([
    2, 2, 0, 0,
  ]);
});

test("--verify passes on what is expected, and names what is not", () => {
  const expecting = DIVISION.replace("n / by;", "n / by; // expected-warning{{core.DivideZero}}");
  const { bugpath } = sandbox({ "good.c": expecting, "bad.c": expecting.replace("= 0", "= 1") });
  expect(bugpath("check", "--verify", "good.c")).toMatchObject({ status: 0, stdout: "" });
  expect(bugpath("check", "--verify", "bad.c")).toMatchObject({
    status: 2,
    stdout: "bad.c:3: error: warning expected but not seen: core.DivideZero\n",
  });
});

test("--no-cache leaves no cache", () => {
  const project = sandbox({ "a.c": DIVISION });
  expect(project.bugpath("check", "a.c", "--no-cache").status).toBe(2);
  expect(fs.existsSync(project.env.BUGPATH_CACHE_DIR)).toBe(false);
});

test("--version, and --help with examples", () => {
  const { bugpath } = sandbox();
  expect(bugpath("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(bugpath("--help").stdout).toMatch(/check[^]*lsp[^]*Examples:\n {2}bugpath check/);
  expect(bugpath("check", "--help").stdout).toMatch(/--no-ctu[^]*Examples:[^]*Exit status/);
});

test("checkers lists, filters and describes", () => {
  const { bugpath } = sandbox({ ".bugpath.yaml": "checks: [-core.DivideZero]\n" });
  expect(bugpath("checkers", "core").stdout).toMatch(/^- core\.DivideZero [^]*^\+ core\.NullDereference /m);
  const found = JSON.parse(bugpath("checkers", "--cwe", "369", "--profile", "default", "--format", "json").stdout);
  expect(found).toMatchObject([{ name: "core.DivideZero", labels: expect.arrayContaining(["cwe:369"]) }]);
  expect(bugpath("checkers", "--options").stdout).toMatch(/max-nodes .*a non-negative integer[^]*Padding:AllowedPad/);
  expect(bugpath("checkers", "--profile", "sensitiv")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("`sensitive`"),
  });
});

test("doctor prints the flags, the compiler, the include paths, the settings and what is missing", () => {
  const { bugpath } = sandbox({
    "a.c": `#include "gone.h"\n${CLEAN}`,
    "compile_flags.txt": "-Inowhere\n-std=c99\n",
    ".bugpath.yaml": "crossFile: false\n",
  });
  const { status, stdout } = bugpath("doctor", "a.c");
  expect(status).toBe(3);
  const told = [
    /from .*compile_flags\.txt/,
    /asked: .*cc/,
    /language: c99/,
    /nowhere \(does not exist\)/,
    /crossFile: false/,
  ];
  for (const line of [...told, /Missing or wrong\n.*a\.c:1: .*gone\.h/]) expect(stdout).toMatch(line);
});
