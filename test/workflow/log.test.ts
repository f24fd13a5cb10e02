import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { sandbox } from "./sandbox";

const SOURCES = { "a.c": "int a;\n", "b c.c": "int b;\n", "sub/d.c": "int d;\n" };

function logged(project, build) {
  expect(project.bugpath("log", "-b", build)).toMatchObject({ status: 0 });
  return JSON.parse(project.read("compile_commands.json")).map(({ directory, file, arguments: [, ...flags] }) => [
    path.relative(project.root, directory),
    path.relative(project.root, file),
    flags.join("|"),
  ]);
}

test("records silent, parallel and recursive builds exactly, and only what they compile", () => {
  const project = sandbox({
    ...SOURCES,
    Makefile: `all: one two
one:
\t@cc -c '-DNAME="x y"' a.c "b c.c"
\t@cc -MM a.c >/dev/null && cc -r a.o -o all.o
two:
\t@$(MAKE) -s -C sub d.o
\t@echo 'int t;' >conftest.c && gcc -c conftest.c && rm conftest.c
`,
  });
  expect(logged(project, "make -j2")).toEqual([
    ["", "a.c", '-c|-DNAME="x y"|a.c'],
    ["", "b c.c", '-c|-DNAME="x y"|b c.c'],
    ["sub", "sub/d.c", "-c|-o|d.o|d.c"],
  ]);
  expect(fs.existsSync(project.at("all.o"))).toBe(true);
});

test("finds a compiler that is named by its path in what make prints", () => {
  const project = sandbox({
    ...SOURCES,
    Makefile: "all:\n\t$(CC) -DA='1 + 1' \\\n\t  -c a.c 2>&1\n\tcd sub && $(CC) -DB -c d.c\n\t$(MAKE) -C sub -B d.o\n",
  });
  expect(logged(project, 'make CC="$(command -p -v gcc)"')).toEqual([
    ["", "a.c", "-DA=1 + 1|-c|a.c"],
    ["sub", "sub/d.c", "-DB|-c|d.c"],
    ["sub", "sub/d.c", "-c|-o|d.o|d.c"],
  ]);
});

test("records a call that ccache answers alone, and leaves a stored compiler path working", () => {
  const project = sandbox(SOURCES);
  project.write("../bin/ccache", "#!/bin/sh\n", { mode: 0o755 });
  project.env.PATH = `${project.at("../bin")}:${project.env.PATH}`;
  expect(logged(project, "command -v gcc >configured; ccache gcc -c a.c")).toEqual([["", "a.c", "-c|a.c"]]);
  expect(project.run(project.read("configured").trim(), "-c", "a.c").status).toBe(0);
  expect(fs.existsSync(project.at("a.o"))).toBe(true);
});

test("a failed build is told and keeps its commands, and an idle one does not cost the database", () => {
  const project = sandbox(SOURCES);
  expect(project.bugpath("log", "-b", "cc -c a.c; exit 7")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("status 7"),
  });
  expect(project.bugpath("log", "-b", "true")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Clean it first"),
  });
  expect(JSON.parse(project.read("compile_commands.json"))).toHaveLength(1);
});
