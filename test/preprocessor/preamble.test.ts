import { expect, test } from "vitest";
import { PreambleCache } from "../../server/src/frontend/preprocessor/preamble";
import { preprocess } from "../../server/src/frontend/preprocessor/preprocess";
import { hostOf, SourceFile } from "../../server/src/frontend/source-file";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { MAIN, problems, spellings } from "./harness";

const OPTIONS = { ...standaloneOptions(), includeDirectories: [{ path: "/i", kind: "user" }] };
const FILES = { "/i/h.h": "#define H header\n#pragma pack(2)\nin_header __COUNTER__" };
const HEAD = '#define M mine\n#include "h.h"\n#include "none.h"\n';

function session() {
  const cache = new PreambleCache();
  return (text, { files = FILES, path = MAIN, options = OPTIONS } = {}) =>
    preprocess(new SourceFile(path, text), options, hostOf(files), cache);
}

test("it outlives edits after it and of comments in it, and nothing leaks from one use to the next", () => {
  const run = session();
  const first = run(`${HEAD}#undef H\n#pragma pack(1)\n__COUNTER__`);
  const second = run(`/* new\n */\n${HEAD}H M __COUNTER__`);
  expect(second.preamble).toBe(first.preamble);
  expect(second.preamble.tokenCount).toBe(2);
  expect(spellings(second)).toEqual(["in_header", "0", "header", "mine", "1"]);
  expect(second.tokens.packChanges).toEqual([{ loc: 0, alignment: 2 }]);
  expect(problems(second)).toMatchObject([{ range: { start: { line: 5 } } }]);
  expect(second.sourceMap.macroStack(3)).toMatchObject([{ place: { start: { line: 3 } } }]);
  expect(second.missedPaths).toEqual(first.missedPaths);
});

test("it serves another file that begins alike", () => {
  const run = session();
  const { preamble } = run(HEAD);
  const other = run(`${HEAD}M`, { path: "/p/other.c" });
  expect(other.preamble).toBe(preamble);
  expect(other.sourceMap.macroStack(2)[0].place.file).toBe("/p/other.c");
});

test.each([
  ["a header changes", { files: { "/i/h.h": "#define H changed" } }, "changed"],
  ["a header appears earlier on the path", { files: { ...FILES, "/p/h.h": "#define H nearer" } }, "nearer"],
  ["a missing header appears", { files: { ...FILES, "/i/none.h": "#define header found" } }, "found"],
  ["the flags change", { options: { ...OPTIONS, macros: [{ kind: "define", text: "header=flag" }] } }, "flag"],
])("it is made again when %s", (_, change, last) => {
  const run = session();
  run(`${HEAD}H`);
  expect(spellings(run(`${HEAD}H`, change)).at(-1)).toBe(last);
});

test("it is not kept when line numbers have a part in it", () => {
  const run = session();
  const text = '#if __LINE__ == 1\n#include "h.h"\n#endif\nH';
  expect(spellings(run(text)).at(-1)).toBe("header");
  expect(spellings(run(`\n${text}`))).toEqual(["H"]);
});
