import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { preprocess } from "../../server/src/frontend/preprocessor/preprocess";
import { SourceFile } from "../../server/src/frontend/source-file";
import { Toolchains } from "../../server/src/project/planning/toolchain/toolchains";
import { disk, folderWith, MAIN, problems, spellings } from "../preprocessor/harness";

afterEach(() => vi.unstubAllEnvs());

/** A project, a folder on PATH and one that is not, each with a compiler that notes how it is called. */
function machine() {
  const script = '#!/bin/sh\necho "$@" >> "$CALLS"\nexec gcc "$@"\n';
  const root = folderWith({
    "project/my-gcc": script,
    "bin/good-gcc": script,
    "bin/tool": script,
    "opt/far-gcc": script,
    calls: "",
  });
  const at = (name) => path.join(root, name);
  vi.stubEnv("CALLS", at("calls"));
  vi.stubEnv("PATH", [at("project"), ".", at("bin"), process.env.PATH].join(path.delimiter));
  const resolve = (compiler, flags = [], policy = {}) =>
    new Toolchains({ projectRoots: [at("project")], trustedCompilers: [], cacheFolder: undefined, ...policy }).resolve({
      compiler,
      flags,
      directory: at("project"),
    });
  return { at, resolve, calls: () => fs.readFileSync(at("calls"), "utf8").split("\n").filter(Boolean) };
}

test.each([
  ["./my-gcc", /inside the project/],
  ["my-gcc", /inside the project/],
  ["linked-gcc", /inside the project/],
  ["../opt/far-gcc", /not on PATH/],
  ["tool", /not that of a known compiler/],
  ["good-gcc; tool", /not found/],
])("%s is not run, and the system's compiler stands in", async (compiler, reason) => {
  const { at, resolve, calls } = machine();
  fs.symlinkSync(at("project/my-gcc"), at("bin/linked-gcc"));
  const { account } = await resolve(compiler);
  expect(calls()).toEqual([]);
  expect(account.warnings).toEqual([expect.stringMatching(reason)]);
  expect(path.basename(account.compiler.path)).toMatch(/^g?cc$/);
});

test("a project's own cc is not taken for the system's", async () => {
  const { at, resolve, calls } = machine();
  fs.copyFileSync(at("project/my-gcc"), at("project/cc"));
  expect((await resolve(undefined)).account.compiler.path).not.toBe(at("project/cc"));
  expect(calls()).toEqual([]);
});

test("the user's settings may allow a compiler", async () => {
  const { at, resolve } = machine();
  const { account } = await resolve("../opt/far-gcc", [], { trustedCompilers: [at("opt/*")] });
  expect(account).toMatchObject({ compiler: { path: at("opt/far-gcc") }, warnings: [] });
});

test("only safe flags reach the compiler", async () => {
  const { resolve, calls } = machine();
  const unsafe =
    "-fplugin=p.so -B. -specs=s --specs=s -wrapper w -Xclang -load -mllvm -x -march=../a --sysroot=. --config=c";
  await resolve("good-gcc", [...unsafe.split(" "), "-m32", "-msse4.2"]);
  expect(calls()).toEqual(["-m32 -msse4.2 -x c -E -dM -v -"]);
});

test("answers are kept on disk until the compiler changes", async () => {
  const { at, resolve, calls } = machine();
  const ask = () => resolve("good-gcc", [], { cacheFolder: at("cache") });
  expect(await ask()).toEqual(await ask());
  expect(calls()).toHaveLength(1);
  fs.appendFileSync(at("bin/good-gcc"), "\n");
  await ask();
  expect(calls()).toHaveLength(2);
});

test("a compiler that rejects a flag is asked without it", async () => {
  const { account } = await machine().resolve("good-gcc", ["-march=unheard-of"]);
  expect(account).toMatchObject({ compiler: { flags: [] }, warnings: [expect.stringContaining("unheard-of")] });
});

test("with no compiler at all, the bundled headers take over", async () => {
  const { resolve } = machine();
  vi.stubEnv("PATH", "");
  const { options, account } = await resolve(undefined);
  expect(account).toMatchObject({ compiler: undefined, bundledLibrary: true });
  const result = preprocess(new SourceFile(MAIN, "#include <stdlib.h>\n#include <unistd.h>\n"), options, disk);
  expect(problems(result)).toEqual([]);
  expect(spellings(result)).toEqual(expect.arrayContaining(["malloc", "close"]));
});
