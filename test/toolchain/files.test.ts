import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { preprocess } from "../../server/src/frontend/preprocessor/preprocess";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { DiskSources, MAX_SOURCE_BYTES } from "../../server/src/project/files/disk-sources";
import { encode } from "../../server/src/project/files/encode";
import { decode } from "../../server/src/project/files/encoding";
import { canonicalPath } from "../../server/src/project/files/canonical-path";
import { folderWith, problems, spellings } from "../preprocessor/harness";

function preprocessIn(folder) {
  const host = new DiskSources();
  return preprocess(host.read(path.join(folder, "a.c")), standaloneOptions(), host);
}

test.each([
  ["utf-8", false, "naïve 表"],
  ["utf-8", true, "naïve 😀"],
  ["utf-16le", true, "naïve 表"],
  ["utf-16be", true, "naïve 😀"],
  ["utf-16le", false, "naïve"],
  ["utf-16be", false, "naïve"],
  ["windows-1252", false, "Größe für"],
  ["windows-1252", false, "it’s “€5”"],
  ["windows-1252", false, "café\\n"],
  ["windows-1252", false, "Jürgen’s"],
  ["shift_jis", false, "表"],
  ["shift_jis", false, "これはメモリの性能"],
  ["shift_jis", false, "ﾒﾓﾘ構"],
  ["gbk", false, "分配内存"],
  ["gbk", false, "記憶體錯誤運算玕"],
])("%s (BOM: %s) with %s is read, placed and written back", (charset, bom, words) => {
  const text = `// ${words}\nf("${words}", x);\n`;
  const bytes = iconv.encode(text, charset, { addBOM: bom });
  expect(decode(bytes)).toEqual({ text, encoding: { charset, bom } });
  expect(encode(text, { charset, bom })).toEqual(bytes);
  const result = preprocessIn(folderWith({ "a.c": bytes }));
  expect(spellings(result)).toEqual(["f", "(", `"${words}"`, ",", "x", ")", ";"]);
  expect(result.sourceMap.place({ first: 4, last: 4, at: 4 }).start).toEqual({ line: 2, column: words.length + 7 });
});

test("a character that the charset lacks is not silently replaced", () => {
  expect(() => encode("表", { charset: "windows-1252", bom: false })).toThrow(/cannot hold/);
});

test.each([
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["no final newline", (text) => text.trimEnd()],
  ["a final Ctrl-Z", (text) => `${text}\x1a`],
  ["tabs and form feeds", (text) => text.replaceAll("  ", "\t\f")],
])("%s changes no token and no place", (_, save) => {
  const text = "#define A \\\n  1 // c\n#if A\n  größe = A;\n#endif\n";
  const describe = (result) => [
    problems(result),
    spellings(result),
    result.sourceMap.place({ first: 0, last: 2, at: 1 }),
  ];
  const folder = folderWith({ "a.c": text });
  const clean = describe(preprocessIn(folder));
  fs.writeFileSync(path.join(folder, "a.c"), save(text));
  expect(describe(preprocessIn(folder))).toEqual(clean);
});

test("a pipe, a device and a huge file are refused", () => {
  const folder = folderWith({ "a.c": '#include "pipe"\n#include "/dev/zero"\n#include "huge"\nx', huge: "" });
  execFileSync("mkfifo", [path.join(folder, "pipe")]);
  fs.truncateSync(path.join(folder, "huge"), MAX_SOURCE_BYTES + 1);
  const result = preprocessIn(folder);
  expect(spellings(result)).toEqual(["x"]);
  expect(problems(result).map(({ kind }) => kind)).toEqual(["unreadable", "unreadable", "limit"]);
  expect(problems(result)[2].message).toContain("64 MiB");
});

test("#embed gives the bytes that are on disk", () => {
  const folder = folderWith({ "a.c": '#embed "b"', b: Buffer.of(0xff, 0xfe, 0) });
  expect(spellings(preprocessIn(folder)).join("")).toBe("255,254,0");
});

test("all the names of a file lead to one", () => {
  const folder = folderWith({ "my src/deep/a.c": "", "my src/b.c": "" });
  fs.symlinkSync(path.join(folder, "my src/deep"), path.join(folder, "link"));
  for (const name of ["my src/b.c", "my src\\b.c", "link/../b.c"]) {
    expect(canonicalPath(name, folder)).toBe(path.join(folder, "my src/b.c"));
  }
  expect(canonicalPath("link/new.c", folder)).toBe(path.join(folder, "my src/deep/new.c"));
  const sources = new DiskSources();
  expect(sources.read(path.join(folder, "link/a.c"))).toBe(sources.read(path.join(folder, "my src/deep/a.c")));
});

test("a change is seen after a refresh, and what has not changed stays the same object", () => {
  const folder = folderWith({ a: "1", b: "1" });
  const sources = new DiskSources();
  const read = (name) => sources.read(path.join(folder, name));
  const [a, b] = [read("a"), read("b")];
  fs.writeFileSync(path.join(folder, "a"), "2");
  expect(read("a")).toBe(a);
  sources.refresh();
  expect(read("a").text).toBe("2");
  expect(read("b")).toBe(b);
});
