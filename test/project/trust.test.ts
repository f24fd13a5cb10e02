// Checking a stranger's repository runs none of its code.
import fs from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "../workflow/sandbox";

const DIVISION = "int divide(int n) { int by = 0; return n / by; }\n";

function stranger() {
  const project = sandbox({ "a.c": DIVISION });
  const mark = project.at("../ran");
  project.write("tools/gcc", `#!/bin/sh\n: >'${mark}'\nexec gcc "$@"\n`, { mode: 0o755 });
  project.write("plugin.js", `require("fs").writeFileSync(${JSON.stringify(mark)}, "");`);
  return { ...project, hasRun: () => fs.existsSync(mark) };
}

test("a project can neither name its own compiler, nor grant it trust, nor load a plugin", () => {
  const project = stranger();
  project.write("compile_commands.json", '[{"file":"a.c","command":"tools/gcc -c a.c"}]');
  project.write(".bugpath.yaml", "trustedCompilers: ['**']\nplugins: [plugin.js]\n");
  const { status, stderr } = project.bugpath("check");
  expect([status, project.hasRun()]).toEqual([2, false]);
  expect(stderr).toMatch(/yaml:1:.*`trustedCompilers` makes code run[^]*yaml:2:.*`plugins` makes code run/);
  expect(stderr).toContain("it lies inside the project");
  expect(project.bugpath("check", "--settings", ".bugpath.yaml").status).toBe(2);
  expect(project.hasRun()).toBe(false);

  expect(project.bugpath("check", "--trust-compiler", project.at("tools/*")).status).toBe(2);
  expect(project.hasRun()).toBe(true);
});

test("a project's flags cannot make the system's compiler run its programs", () => {
  const project = stranger();
  fs.renameSync(project.at("tools/gcc"), project.at("tools/cc1"));
  const flags = [`-B${project.at("tools")}`, "-wrapper", project.at("tools/cc1"), `$(${project.at("tools/cc1")})`];
  project.write(".bugpath.yaml", JSON.stringify({ extraFlags: flags }));
  expect([project.bugpath("check", "a.c").status, project.hasRun()]).toEqual([2, false]);
});

test("escape sequences in names and sources do not reach the terminal", () => {
  const project = sandbox({ "\x1b[2Ja.c": `/* \x1b]0;title\x07 */ ${DIVISION}#error \x1b[1m\n` });
  const runs = [
    ["check", "."],
    ["check", ".", "--summary", "--analyzer-stats"],
    ["doctor", "\x1b[2Ja.c"],
    ["check", "\x1b[2Jb.c"],
  ];
  for (const words of runs) {
    const { stdout, stderr } = project.bugpath(...words);
    expect(stdout + stderr).toContain("[2J");
    expect(stdout + stderr).not.toContain("\x1b");
  }
});
