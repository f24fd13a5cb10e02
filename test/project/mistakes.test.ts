// Ordinary slips on the command line: each is named, and none looks like a clean run.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { checksNamed } from "../../server/src/analysis/check-selection";
import { checksOf } from "../../server/src/analysis/configuration";
import { builtinCheckers } from "../../server/src/checkers";
import { BUGPATH, sandbox } from "../workflow/sandbox";

const BUG = "int divide(int n) {\n  int by = 0;\n  return n / by;\n}\n";

test.each([
  ["check a.c -Iinclude", 1, /'-Iinclude'; the compiler's flags go last, after `--`/],
  ["check -p broken.json", 1, /broken\.json:2: .*neither a `command` string/],
  ["check a.c --disable-all", 0, /every checker is turned off/],
  ["check a.c -e alpha.core.Conversion", 1, /`alpha\.core\.Conversion` has no counterpart/],
  ["check a.c -d alpha.core.Conversion --checker-config unix.DynamicMemoryModeling:Optimistic=true", 2, /^1 report/],
  ["check good.json", 2, /^1 report from 1 file/],
  ["check a.c --skip skip.txt", 0, /leaves out every file/],
  ["check a.c --settings quoted.yaml", 2, /^1 report/],
  ["check -o a.c good.json", 1, /would be overwritten/],
  ["doctor --reproducer a.c a.c", 1, /would be overwritten/],
  ["check -b ", 1, /the argument after `-b` is empty/],
  ["log -b true -- -j4", 1, /too many arguments/],
  ["checkers --cwe 9999", 0, /No checker matches/],
])("`%s`", (line, status, complaint) => {
  const { bugpath, read } = sandbox({
    "a.c": BUG,
    "good.json": '[{"file": "a.c", "command": "cc a.c"}]',
    "broken.json": '[\n{"file": "a.c"}]',
    "skip.txt": "-*\n",
    "quoted.yaml": 'version: "1"\n',
  });
  expect(bugpath(...line.split(" "))).toMatchObject({ status, stderr: expect.stringMatching(complaint) });
  expect(read("a.c")).toBe(BUG);
});

test("a --file that names no stored result is wrong use", () => {
  const { bugpath } = sandbox({ "a.c": BUG });
  bugpath("analyze", "a.c", "-o", "results");
  expect(bugpath("parse", "--file", "a.c", "--", "results").status).toBe(2);
  expect(bugpath("parse", "results", "--file", "b.c").status).toBe(1);
});

test("a reader that closes both outputs does not change the exit status", () => {
  const { run } = sandbox({ "a.c": BUG });
  const line = '"$0" "$1" check a.c 2>&1 | true; exit ${PIPESTATUS[0]}';
  expect(run("bash", "-c", line, process.execPath, BUGPATH).status).toBe(2);
});

test("what the system refuses is no internal error", () => {
  const line = 'mkdir gone && cd gone && rmdir ../gone && "$0" "$1" check a.c';
  expect(sandbox().run("bash", "-c", line, process.execPath, BUGPATH)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("error: the working directory: no such file"),
  });
});

test("settings may turn off any checker of clang's, and turn on any that is not experimental", () => {
  const namesIn = (flag) =>
    execFileSync("clang-22", ["-cc1", flag], { encoding: "utf8" }).match(/(?<=^ {2})[a-z]\w*\.[\w.]+/gm) ?? [];
  const checks = checksOf(builtinCheckers);
  const [stable, alpha] = [namesIn("-analyzer-checker-help"), namesIn("-analyzer-checker-help-alpha")];
  expect(Math.min(stable.length, alpha.length)).toBeGreaterThan(20);
  expect(stable.filter((name) => !checksNamed(checks, name, "on"))).toEqual([]);
  expect([...stable, ...alpha].filter((name) => !checksNamed(checks, name, "off"))).toEqual([]);
});
