// Files as people save them give the reports of clean ones, at the right line and column.
import fs from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { found, project } from "./harness";

const lineWith = (word) => `\tconst char *s = "${word}"; /* ${word} */ return s[0] / by; // ${word}`;
const sourceWith = (word) => `/* ${word} */\n\f\nint divide(void) {\n\tint by = 0;\n${lineWith(word)}\n}\n`;
const utf8 = (text) => Buffer.from(text);
const withBom = (charset) => (text) => iconv.encode(text, charset, { addBOM: true });

test.each([
  ["UTF-8", "größe 😀", utf8],
  ["a BOM", "größe", withBom("utf8")],
  ["UTF-16LE", "größe 😀", withBom("utf16le")],
  ["UTF-16BE", "größe", withBom("utf16be")],
  ["Windows-1252", "größe – déjà", (text) => iconv.encode(text, "win1252")],
  // The second byte of the last character is that of a backslash.
  ["Shift-JIS", "これは日本語の表", (text) => iconv.encode(text, "shiftjis")],
  ["GBK", "这是一个中文的注释", (text) => iconv.encode(text, "gbk")],
  ["CRLF", "word", (text) => utf8(text.replaceAll("\n", "\r\n"))],
  ["CR", "word", (text) => utf8(text.replaceAll("\n", "\r"))],
  ["no final newline", "word", (text) => utf8(text.trimEnd())],
  ["a final Ctrl-Z", "word", (text) => utf8(`${text}\x1a`)],
])("%s", async (_, word, save) => {
  const [result] = await project({ "a.c": save(sourceWith(word)) }).analyze({ cache: false });
  const caret = { line: 5, column: lineWith(word).indexOf("/ by") + 1 };
  expect(result).toMatchObject({ problems: [], reports: [{ checker: "core.DivideZero", place: { caret } }] });
});

test("names that are not ASCII are named in the report", async () => {
  const [{ reports }] = await project({ "ü b.c": "int f(int n) { int größe = 0; return n / größe; }" }).analyze();
  expect(reports).toMatchObject([{ message: expect.stringContaining("`größe`") }]);
});

test("the database and the settings may be UTF-16 with CRLF, and name files through links and backslashes", async () => {
  const commands = [{ directory: ".", file: "link\\a.c", command: 'cc -I"my headers" -c link/a.c' }];
  const box = project({
    "src/a.c": '#include "by.h"\nint f(int n) { int by = BY - ONE; return n / by; }\n',
    "my headers/by.h": "#define BY 1\n",
    "compile_commands.json": withBom("utf16le")(JSON.stringify(commands, undefined, 2).replaceAll("\n", "\r\n")),
    ".bugpath.yaml": withBom("utf16be")("extraFlags:\r\n  - -DONE=1\r\n"),
  });
  fs.symlinkSync("src", box.at("link"));
  const results = await box.analyze();
  expect([found(results), results]).toMatchObject([
    ["a.c:2 core.DivideZero"],
    [{ setup: { origin: { kind: "database" } } }],
  ]);
});

test("with no compiler, the bundled headers give the same report", () => {
  const box = project({
    "a.c": "#include <stdlib.h>\n#include <string.h>\nsize_t f(char *p) { free(p); return strlen(p); }\n",
  });
  const withCompiler = box.reports("check", "a.c");
  box.env.PATH = "";
  expect(box.bugpath("doctor", "a.c").stdout).toMatch(/none was asked[^]*the bundled declarations/);
  expect([withCompiler.length, box.reports("check", "a.c")]).toEqual([1, withCompiler]);
});
