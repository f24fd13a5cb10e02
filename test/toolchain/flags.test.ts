import path from "node:path";
import { expect, test } from "vitest";
import { FREESTANDING_FOLDER } from "../../server/src/frontend/headers/folders";
import { parseFlags } from "../../server/src/project/planning/toolchain/flags";
import { folderWith, toolchains } from "../preprocessor/harness";

const parse = (command, compiler = "gcc") => parseFlags({ compiler, flags: command.split(" ") });
const resolve = (command, directory = "/") =>
  toolchains.resolve({ compiler: "gcc", flags: command.split(" "), directory });

test("values may be joined, apart or handed on, and unknown flags are ignored", () => {
  const flags = parse(
    "-Wall -DA -D B=1 -o -Dout --frob -Wp,-DC,-UA -Xclang -include -Xclang p.h -include-pch p.pch /Data/a.c",
  );
  expect(flags.macros.map(({ kind, text }) => `${kind} ${text}`)).toEqual([
    "define A",
    "define B=1",
    "define C",
    "undefine A",
  ]);
  expect(flags.forcedIncludes).toEqual([{ name: "p.h", macrosOnly: false }]);
});

test.each(["clang-cl", "C:\\Tools\\cl.exe"])("the flags of %s are read", (compiler) => {
  expect(parse("/nologo /Ia /I b -external:Ic /DX#1 /FIp.h /std:c11 /J -- /Users/a.c", compiler)).toMatchObject({
    directories: [{ path: "a" }, { path: "b" }, { path: "c", kind: "system" }],
    macros: [{ text: "X=1" }],
    forcedIncludes: [{ name: "p.h" }],
    dialect: { standard: 2011 },
    target: { charIsSigned: false },
  });
});

test("the dialect decides the macros, whether or not the compiler knows it", async () => {
  const old = (await resolve("-ansi")).options;
  expect(old.dialect).toMatchObject({ standard: 1989, gnu: false, gnuInline: true });
  expect(old.predefined).toContain("__STRICT_ANSI__");
  expect(old.predefined).not.toMatch(/__STDC_VERSION__|#define linux/);
  expect((await resolve("-std=gnu23")).options.predefined).toContain("__STDC_VERSION__ 202311L");
});

test("optimization and fortification are not seen", async () => {
  expect((await resolve("-O2 -D_FORTIFY_SOURCE=2")).options).toEqual((await resolve("-g")).options);
});

test("folders are ordered as in gcc", async () => {
  const { options } = await resolve("-idirafter d -isystem s -I/usr/include -Iu -Iu -iquote q", "/none");
  const order = options.includeDirectories.map(({ path, kind }) => `${kind} ${path}`);
  expect(order.slice(0, 4)).toEqual([
    "quote /none/q",
    "user /none/u",
    "system /none/s",
    `system ${FREESTANDING_FOLDER}`,
  ]);
  expect(order.slice(-2)).toEqual(["system /usr/include", "system /none/d"]);
  expect((await resolve("-nostdinc")).options.includeDirectories).toEqual([]);
});

test("a sysroot takes the place of the system's folders", async () => {
  const root = folderWith({
    "usr/include/stdio.h": "",
    "usr/include/x86_64-linux-gnu/a.h": "",
    "usr/include/arm-linux-gnu/a.h": "",
  });
  const { options } = await resolve(`--sysroot=${root} -I=/opt`);
  const folders = options.includeDirectories.map((folder) => folder.path);
  expect(folders).not.toContain("/usr/include");
  expect(folders.filter((folder) => folder.startsWith(root))).toEqual(
    ["opt", "usr/include/x86_64-linux-gnu", "usr/include"].map((name) => path.join(root, name)),
  );
});

test("response files are read, and a broken one is named", async () => {
  const folder = folderWith({ a: Buffer.from('\ufeff"-DA=x y"\r\n@b', "utf16le"), b: "-DB", loop: "@loop" });
  const { options, account } = await resolve("@a @none @loop", folder);
  expect(options.macros.map(({ text }) => text)).toEqual(["A=x y", "B"]);
  expect(account.warnings).toEqual([expect.stringMatching(/none.*no such file/), expect.stringMatching(/loop.*limit/)]);
});
