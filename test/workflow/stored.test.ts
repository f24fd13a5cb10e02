// The fixtures were written by version 1 of the result format. Never rewrite them: add a folder for a new version.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { brief, sandbox } from "./sandbox";

const RESULTS = path.join(import.meta.dirname, "fixtures/results-v1");
const BASELINE = path.join(import.meta.dirname, "fixtures/v1.baseline");

test("a folder of version 1 still opens, with its paths, fixes and what was not analyzed", () => {
  const { bugpath, reports } = sandbox();
  const { status, stdout, stderr } = bugpath(
    "parse",
    RESULTS,
    "--print-steps",
    "--trim-path-prefix",
    "/project",
    "-fdiagnostics-format=msvc",
  );
  expect(status).toBe(3);
  expect(stdout).toContain("src/list.c(5,3): note:   (3) `n` is freed");
  expect(stdout).toContain("fix available");
  expect(stderr).toMatch(/`list.h` was not found[^]*Not analyzed whole\n +src\/main.c/);
  expect(stderr).toContain("changed or gone");
  expect(reports("parse", RESULTS).map((report) => report.cwe)).toEqual([416, 369]);
});

test("a baseline of version 1 still hides its report, and diff sorts reports by it", () => {
  const { bugpath, reports } = sandbox();
  expect(brief(reports("parse", RESULTS, "--baseline", BASELINE))).toEqual(["main.c:13 core.DivideZero"]);
  expect(brief(reports("diff", BASELINE, RESULTS, "--new"))).toEqual(["main.c:13 core.DivideZero"]);
  expect(brief(reports("diff", "-b", RESULTS, "-n", BASELINE, "--unresolved"))).toEqual(["main.c:8 unix.Malloc"]);
  expect(bugpath("diff", BASELINE, RESULTS, "--resolved").stdout).toBe(`${"c".repeat(32)}\n`);
});

test("exports go to files, a baseline grows, and rules and --config apply", () => {
  const project = sandbox({
    "old.baseline": `${"f".repeat(32)}\r\n`,
    "rules.yaml": Buffer.from(
      "\ufeff$version: 1\r\nrules:\r\n- filters: {checker_name: core.DivideZero}\r\n  actions: {review_status: intentional}\r\n",
      "utf16le",
    ),
    "config.json": '{ "parse": ["--review-status-config rules.yaml", "--export=text", "--review-status=intentional"] }',
  });
  project.bugpath("parse", RESULTS, "-e", "baseline", "-o", "old.baseline");
  expect(project.read("old.baseline")).toBe(["a", "b", "f"].map((digit) => `${digit.repeat(32)}\n`).join(""));
  expect(project.bugpath("parse", RESULTS, "-e", "html", "-o", "report").stdout).toBe("");
  expect(project.read("report/index.html")).toContain("is used after it was freed");
  expect(brief(project.reports("parse", RESULTS, "--config", "config.json"))).toEqual(["main.c:13 core.DivideZero"]);
});

test("a damaged result or one of a later version is told, and the others are still read", () => {
  const project = sandbox({ "results/bad.sarif": '{"version": "2.1.0", "runs": [{"results": [{}]}]}' });
  fs.cpSync(RESULTS, project.at("results"), { recursive: true });
  const plist = project.read(`results/${fs.readdirSync(RESULTS).find((name) => name.endsWith(".plist"))}`);
  project.write("results/cut.plist", plist.slice(0, 2000));
  project.write("results/later.plist", plist.replace("<key>version</key><integer>1", "<key>version</key><integer>2"));
  const { status, stdout, stderr } = project.bugpath("parse", "results");
  expect([status, stdout.match(/: warning: /g).length]).toEqual([3, 2]);
  expect(stderr).toMatch(/bad.sarif.*cannot read[^]*cut.plist.*cut short[^]*later.plist.*version 2/);
});

test.each([
  [["parse", "missing"], /missing: there is no such/],
  [["parse", "empty"], /holds no results/],
  [["parse", "later"], /version 2/],
  [["parse", RESULTS, "--baseline", "wrong.txt"], /wrong.txt:2: .*hash/],
  [["parse", RESULTS, "--skip", "wrong.txt"], /wrong.txt:2: .*glob/],
  [["parse", RESULTS, "-fno-such-option"], /-fdiagnostics-format/],
  [["parse", RESULTS, "-o", "wrong.txt/out"], /cannot write/],
  [["diff", RESULTS], /two sides/],
  [["analyze", ".", "-o", "out", "--shard", "0/2"], /from 1 to N/],
])("%j is wrong use", (words, expected) => {
  const { bugpath } = sandbox({
    "empty/notes": "",
    "later/bugpath.json": '{"version": 2}',
    "wrong.txt": "# a comment\nhello\n",
  });
  expect(bugpath(...words)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(expected) });
});
