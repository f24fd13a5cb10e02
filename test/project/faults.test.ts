// What goes wrong inside costs as little as it can, and is always told.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { brief, sandbox } from "../workflow/sandbox";

const bug = (name) => `int ${name}(int n) { int by = 0; return n / by; }\n`;
const SOURCE = `#include "size.h"\n${bug("before")}${bug("victim")}${bug("after")}`;
const FILES = { "a.c": SOURCE, "size.h": "#include <stddef.h>\ntypedef size_t size;\n" };

/** A checker that does something to the analysis of one function. */
const plugin = (action) => `module.exports = require("bugpath").defineChecker({
  name: "test.Fault", summary: "", cwe: 0, severity: "low", profiles: ["default"],
  on: { inspectFunction({ fn }) { if (fn.ref.name === "victim") { ${action} } } },
});`;

test.each([
  ["an internal error", 'throw new TypeError("oh dear")', "1", /internal error: oh dear.*--reproducer/],
  ["a stack overflow", "(function again() { again(); })()", "1", /nested too deeply/],
  ["a worker that dies", "process.exit(7)", "1", /worker ended with status 7/],
  ["a worker that dies beside another", "process.exit(7)", "2", /worker ended with status 7/],
  ["a worker out of memory", "for (const all = []; ; ) all.push(new Array(1e4).fill(1.5))", "1", /more than 80 MB/],
])("%s loses that function alone", (_, action, jobs, reason) => {
  const project = sandbox({ ...FILES, "fault.cjs": plugin(action) });
  project.env.BUGPATH_HEAP_MB = "80";
  const { status, stdout, stderr } = project.bugpath(
    "check",
    "a.c",
    "--plugin",
    "fault.cjs",
    "-j",
    jobs,
    "--format",
    "json",
  );
  expect([status, brief(JSON.parse(stdout).reports)]).toEqual([3, ["a.c:2 core.DivideZero", "a.c:4 core.DivideZero"]]);
  expect(stderr).toMatch(/a\.c:3:1: error: `victim` was not analyzed/);
  expect(stderr).toMatch(reason);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("--timeout gives up on one file, and goes on with the next", () => {
  const project = sandbox({ ...FILES, "b.c": bug("other"), "fault.cjs": plugin("for (;;);") });
  const { status, stdout, stderr } = project.bugpath(
    "check",
    ".",
    "--plugin",
    "fault.cjs",
    "-j1",
    "--timeout",
    "3",
    "--no-ctu",
  );
  expect([status, stderr]).toEqual([3, expect.stringMatching(/a\.c.*time limit of 3 s/)]);
  expect(stdout).toMatch(/^a\.c:2:[^]*^b\.c:1:/m);
});

test("a reproducer gives the same reports with no header and no flag", () => {
  const project = sandbox({ ...FILES, "a.c": `${SOURCE}size last(void) { return SIZE; }\n` });
  expect(project.bugpath("doctor", "a.c", "--reproducer", "../out.c", "--", "-DSIZE=1").status).toBe(0);
  expect(project.read("../out.c")).not.toContain("#include");
  const { status, stdout } = project.bugpath("check", "../out.c");
  expect([status, stdout.match(/core\.DivideZero/g).length]).toEqual([2, 3]);
});

test("a cache that is damaged, or cannot be written, changes no result", () => {
  const project = sandbox(FILES);
  const check = () => (({ status, stdout, stderr }) => ({ status, stdout, stderr }))(project.bugpath("check", "a.c"));
  const cold = check();
  const folder = project.env.BUGPATH_CACHE_DIR;
  const entries = fs
    .readdirSync(folder, { recursive: true })
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file).isFile());
  expect([cold.status, entries.length > 0]).toEqual([2, true]);
  for (const file of entries) fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll('"line":', '"line":1'));
  expect(check()).toEqual(cold);
  for (const file of entries) fs.truncateSync(file, 70);
  expect(check()).toEqual(cold);
  project.env.BUGPATH_CACHE_DIR = project.at("a.c/cache");
  expect(check()).toEqual(cold);
});
