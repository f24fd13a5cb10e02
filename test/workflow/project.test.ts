// Whole projects, from the build to the reports.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { filesOfShard } from "../../server/src/project/results/shards";
import { brief, BUGPATH, sandbox } from "./sandbox";
import { sarifErrors } from "./sarif-schema";

const PROJECT = {
  Makefile: "CFLAGS = -Iinclude -DZERO=0\nall: main.o lib/drop.o lib/scale.o leak.o\n",
  "include/lib.h": "void *malloc(__SIZE_TYPE__);\nvoid free(void *);\nvoid drop(int *p);\n",
  "main.c": '#include "lib.h"\nint use(int *p) {\n  drop(p);\n  return *p;\n}\n',
  "lib/drop.c": '#include "lib.h"\nvoid drop(int *p) {\n  free(p);\n}\n',
  "lib/scale.c": "int scale(int n) {\n  int by = ZERO;\n  return n / by;\n}\n",
  "leak.c":
    '#include "lib.h"\nint leak(int n) {\n  char *p = malloc(1);\n  if (n)\n    return 1;\n  free(p);\n  return 0;\n}\n',
};
const [LEAK, DIVISION, USE] = ["leak.c:5 unix.Malloc", "scale.c:3 core.DivideZero", "main.c:4 unix.Malloc"];
const ANALYZE = ["analyze", "compile_commands.json"];

function logged() {
  const project = sandbox(PROJECT);
  expect(project.bugpath("log", "-b", "make", "-o", "compile_commands.json").status).toBe(0);
  return project;
}

test("a Makefile project goes from log to SARIF, with a path across two files and a fix that works", () => {
  const project = logged();
  const analyzed = project.bugpath(...ANALYZE, "-o", "results");
  expect(analyzed).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/By severity[^]*2 {2}unix.Malloc[^]*1 {2}lib\/scale.c/),
  });
  expect(project.bugpath("parse", "results", "-e", "sarif", "-o", "out.sarif").status).toBe(2);
  const log = JSON.parse(project.read("out.sarif"));
  expect(sarifErrors(log)).toEqual([]);
  const [leak, , use] = log.runs[0].results;
  const flow = use.codeFlows[0].threadFlows[0].locations.map(
    ({ location }) => location.physicalLocation.artifactLocation.uri,
  );
  expect([flow.at(-1), ...new Set(flow)]).toEqual(["main.c", "main.c", "lib/drop.c"]);
  expect(leak.fixes).toHaveLength(1);

  expect(project.bugpath("fixit", "results", "--file", "leak.c").status).toBe(0);
  expect(project.run("make").status).toBe(0);
  project.bugpath(...ANALYZE, "-o", "after");
  expect(brief(project.reports("diff", "results", "after", "--resolved"))).toEqual([LEAK]);
  expect(project.bugpath("diff", "results", "after", "--new")).toMatchObject({ status: 0, stdout: "" });
});

test("make -j2, and three shards under GNU parallel, give exactly the reports of one run", () => {
  const project = logged();
  const merged = (...folders) =>
    project.reports("parse", ...folders).map(({ analyzer_result_file_path: _, ...report }) => report);
  project.bugpath(...ANALYZE, "-o", "one", "--no-cache");
  const one = merged("one");
  expect(brief(one)).toEqual([LEAK, DIVISION, USE]);

  expect(project.bugpath(...ANALYZE, "-o", "it's $(made) #1", "--makefile", "--no-cache").status).toBe(0);
  expect(project.bugpath("parse", "it's $(made) #1").status).toBe(3);
  expect(project.run("make", "-j2", "-C", "it's $(made) #1")).toMatchObject({ status: 0, stderr: "" });
  expect(merged("it's $(made) #1")).toEqual(one);

  const shard = [process.execPath, BUGPATH, ...ANALYZE, "--no-cache", "--exit-zero", "-o", "part{}", "--shard", "{}/3"];
  expect(project.run("parallel", "-q", ...shard, ":::", "1", "2", "3").status).toBe(0);
  expect(merged("part3", "part1", "part2")).toEqual(one);
  expect(
    ["part1", "part2", "part3"]
      .flatMap((part) => fs.readdirSync(project.at(part)))
      .filter((name) => name.endsWith(".plist")),
  ).toHaveLength(4);
});

test("shards are balanced by cost", () => {
  const costs = { a: 1, b: 9, c: 4, d: 4 };
  const shardOf = (index, count) => filesOfShard(Object.keys(costs), { index, count }, (file) => costs[file]);
  expect([shardOf(1, 2), shardOf(2, 2), shardOf(5, 5)]).toEqual([["b"], ["a", "c", "d"], []]);
});

test("analyze redoes only what changed, forgets deleted files, and cleans only its own", () => {
  const project = sandbox({ ...PROJECT, "results/notes.txt": "mine" });
  const analyze = (...words) =>
    project.bugpath("analyze", ".", "-o", "results", "--no-ctu", ...words, "--", "-Iinclude", "-DZERO=0").stdout;
  expect(analyze()).toContain("4 files analyzed, 0 unchanged");
  project.write("lib/scale.c", "int scale(int n) { return n; }\n");
  fs.rmSync(project.at("leak.c"));
  expect(analyze()).toContain("1 file analyzed, 2 unchanged");
  expect(project.bugpath("parse", "results")).toMatchObject({ status: 0, stdout: "" });
  analyze("--clean", "--file", "main.c");
  expect(fs.readdirSync(project.at("results")).sort()).toEqual([
    "bugpath.json",
    expect.stringMatching(/^main.c_/),
    "notes.txt",
  ]);
});

test("an analyze that is killed leaves whole files, which do not pass for a clean result", async () => {
  const project = sandbox({ ...PROJECT, "slow.cpp": "" });
  // Stands in for a clang that runs for as long as bugpath does.
  project.write("../bin/clang", '#!/bin/sh\n: >"$HOME/started"\nwhile kill -0 $PPID; do sleep 0.1; done\n', {
    mode: 0o755,
  });
  const env = { ...project.env, TMPDIR: project.env.HOME, PATH: `${project.at("../bin")}:${project.env.PATH}` };
  const child = spawn(process.execPath, [BUGPATH, "analyze", "slow.cpp", "-o", "results"], { cwd: project.root, env });
  await vi.waitFor(() => fs.statSync(project.at("../started")), 60_000);
  child.kill("SIGKILL");
  await once(child, "exit");
  expect(project.bugpath("parse", "results")).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/slow.cpp.*has not finished/),
  });
});

test("check -b does all in one, and skip files choose what is reported but not what is followed", () => {
  const project = sandbox({
    ...PROJECT,
    "skip.txt": Buffer.from("\ufeff+*/scale.c\r\n-lib\r\n-*/l???.c\r\n", "utf16le"),
  });
  expect(brief(project.reports("check", "-b", "make", "--skip", "skip.txt"))).toEqual([DIVISION, USE]);
  expect(project.bugpath("check", "-b", "make -B lib/drop.o && false").status).toBe(3);
});

test("a baseline holds while lines move, and fails on a new report alone", () => {
  const project = logged();
  project.bugpath("check", "--format", "baseline", "-o", "known.baseline");
  for (const name of ["main.c", "lib/drop.c", "leak.c"]) project.write(name, `\n\n${project.read(name)}`);
  expect(project.bugpath("check", "--baseline", "known.baseline")).toMatchObject({ status: 0, stdout: "" });
  project.write("lib/scale.c", project.read("lib/scale.c") + project.read("lib/scale.c").replace("scale", "other"));
  expect(brief(project.reports("check", "--baseline", "known.baseline"))).toEqual(["scale.c:7 core.DivideZero"]);
});

test("every way to set a review status works on real reports", () => {
  const project = sandbox({
    "a.c": `int a(void) { int *p = 0; __attribute__((suppress)) return *p; }
int b(void) { int *p = 0; [[clang::suppress]] { return *p; } }
int c(void) { int *p = 0; return *p; } // NOLINT(clang-analyzer-core.NullDereference)
#pragma bugpath diagnostic push
#pragma bugpath diagnostic ignored "core.NullDereference"
int d(void) { int *p = 0; return *p; }
#pragma bugpath diagnostic pop
// codechecker_confirmed [all] real
int e(void) { int *p = 0; return *p; }
int f(void) { int *p = 0; return *p; }
#ifndef __clang_analyzer__
int g(void) { int *p = 0; return *p; }
#endif
`,
    "review.yaml": "$version: 1\nrules:\n- filters: {filepath: a.c}\n  actions: {review_status: intentional}\n",
  });
  const options = ["a.c", "--review-status-config", "review.yaml"];
  const statuses = project.reports("check", ...options, "--review-status", "all").map((report) => report.review_status);
  expect(statuses).toEqual(["suppress", "suppress", "suppress", "suppress", "confirmed", "intentional"]);
  expect(brief(project.reports("check", ...options))).toEqual(["a.c:9 core.NullDereference"]);
});
