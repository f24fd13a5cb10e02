import fs from "node:fs";
import { expect, test } from "vitest";
import { safeClangFlags } from "../../server/src/project/host/clang/safe-flags";
import { brief, sandbox } from "./sandbox";

const SOURCE = `#include "drop.h"
struct Pair { int a, b; Pair(int x) : a(x) {} };
void make() { Pair pair(1); }
int use() { int *p = new int(1); drop(p); /* é😀 */ return *p; }
void *operator new(decltype(sizeof 0), void *) noexcept;
// codechecker_intentional [PlacementNew] a test
void place() { short room; ::new (&room) long; }
`;
const FILES = { "a.cpp": SOURCE, "include/drop.h": "inline void drop(int *p) { RELEASE p; }\n" };
const FLAGS = ["-Iinclude", "-DRELEASE=delete"];
const USE_COLUMN = SOURCE.split("\n")[3].lastIndexOf("*p") + 1;

test("C++ goes to clang, and its reports get paths, CWEs and review status", () => {
  const { reports } = sandbox(FILES);
  const found = reports("check", "a.cpp", "--review-status", "all", "--", ...FLAGS);
  expect(found).toMatchObject([
    { analyzer_name: "clang", checker_name: "optin.cplusplus.UninitializedObject", notes: [{ line: 2 }] },
    { checker_name: "cplusplus.NewDelete", cwe: 416, line: 4, column: USE_COLUMN },
    { checker_name: "cplusplus.PlacementNew", review_status: "intentional" },
  ]);
  expect(found[1].bug_path_events.some((event) => event.file.path.endsWith("drop.h"))).toBe(true);
  expect(brief(reports("check", "a.cpp", "-d", "optin.cplusplus", "--", ...FLAGS))).toEqual([
    "a.cpp:4 cplusplus.NewDelete",
  ]);
});

test("C++ that clang cannot compile is not passed as clean", () => {
  expect(sandbox(FILES).bugpath("check", "a.cpp", "--", "-DX")).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/a.cpp:1:10: error: .*drop.h/),
  });
});

test("a clang inside the project is not run, and that C++ is not analyzed is said once", () => {
  const project = sandbox({ "a.cpp": "", "b.cc": "" });
  project.write("bin/clang", `#!/bin/sh\n: >'${project.at("ran")}'\n`, { mode: 0o755 });
  project.env.PATH = project.at("bin");
  const { status, stderr } = project.bugpath("check", "a.cpp", "b.cc");
  expect([status, stderr.match(/C\+\+ is not analyzed/g).length, fs.existsSync(project.at("ran"))]).toEqual([
    3,
    1,
    false,
  ]);
});

test("clang gets only flags that run nothing", () => {
  const { root, at } = sandbox({ flags: "-fplugin=x.so -DINNER" });
  const written =
    "-std=c++17 -Xclang -load -Xclang -Ihidden -B. -specs=s --config=c -o out @flags -I@inc -D@flags -U X -target ../x";
  const command = { file: at("a.cpp"), directory: root, compiler: "g++", arguments: written.split(" ") };
  expect(safeClangFlags(command, expect.unreachable)).toEqual(["-std=c++17", "-DINNER", "-I", at("@inc"), "-UX"]);
});

test.each(["plist-multi-file", "sarif"])("parse reads clang's own %s", (output) => {
  const project = sandbox(FILES);
  const file = `a.${output.split("-")[0]}`;
  expect(project.run("clang-22", "--analyze", "--analyzer-output", output, ...FLAGS, "a.cpp", "-o", file).status).toBe(
    0,
  );
  const found = project.reports("parse", file);
  expect(found).toMatchObject([
    { analyzer_name: "clang", file: { path: project.at("a.cpp") }, line: 4, column: USE_COLUMN, cwe: 416 },
  ]);
  expect(found[0].bug_path_events.length).toBeGreaterThan(3);
  expect(project.read(file)).toContain(found[0].report_hash);
});
