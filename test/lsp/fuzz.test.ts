/**
 * Types, mutates and misaddresses a file under a server that holds every kind of repair, and asks for everything after
 * each change. BUGPATH_FUZZ sets the number of inputs, and BUGPATH_SEED the seed.
 */
import fc from "fast-check";
import { expect, test } from "vitest";
import { scripted } from "./scripted";

const INPUTS = Number(process.env.BUGPATH_FUZZ ?? 200);
const SEED = Number(process.env.BUGPATH_SEED ?? 1);

const TEXT = `#include <stdio.h>
struct s { int x; };
int f(struct s *s, int n) {
\tchar *p = malloc(n); /* é😀 */
\tint u, d = g("}");
#if A
\tif (n) return p[0];
#endif
\telse while (s->x) free(s);
\tp = realloc(p, 2);
out:\tswitch (n) { case 1: goto out; }
}
`;
const returns = { kind: "signed", spelling: "int" };
const REPAIRS = [
  ["return p[0];", { kind: "release", call: "free(p)", variable: "p", header: "stdlib.h", returns }],
  ["free(s)", { kind: "remove-call", callee: "free" }],
  ["u, d", { kind: "initialize", variable: "u", value: "0" }],
  ["s->x", { kind: "guard", subject: "s", against: "null", returns }],
  ["realloc(p, 2)", { kind: "realloc-temporary", returns }],
  ['d = g("}")', { kind: "drop-store", variable: "d" }],
  ["2", { kind: "replace", text: "n", title: "Replace" }],
];
const PIECES = [
  "",
  "",
  "{",
  "}",
  "(",
  ")",
  ";",
  '"',
  "/*",
  "//",
  "\\",
  "\n",
  "\r",
  "\r\n",
  "\n#if 1\n",
  "\n#else\n",
  "\n#endif\n",
  "😀",
  "\uD83D",
  "\uFEFF",
  "\0",
  "else ",
  "if (n) ",
  "x: ",
];
const EVERYTHING = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };

async function start() {
  const script = await scripted({}, { textDocument: { hover: { contentFormat: ["markdown"] } } });
  const { editor, next, step, report, place } = script;
  /** Has the present text analyzed, with each repair wherever its words now are. */
  const analyze = async () => {
    const done = editor.run("bugpath.analyzeFile", editor.uri("a.c"));
    const run = await next();
    const found = REPAIRS.filter(([needle]) => script.readText("a.c").includes(needle));
    run.finish(
      found.map(([needle, repair]) =>
        report(repair.kind, [step("a.c", needle, "on line 4")], { repair: { ...repair, at: place("a.c", needle) } }),
      ),
    );
    await done;
  };
  await editor.open("a.c", TEXT);
  await next();
  await analyze();
  return { editor, analyze };
}

/** Every request must succeed, and every range in a reply lie in the text. Returns the number of repairs. */
async function askEverything(editor, position) {
  const replies = await Promise.all([
    editor.ask("codeAction", "a.c", { range: EVERYTHING, context: { diagnostics: [] } }),
    editor.run("bugpath.nextStep", { uri: editor.uri("a.c"), position }),
    editor.ask("hover", "a.c", { position }),
    editor.ask("inlayHint", "a.c", { range: EVERYTHING }),
    ...["codeLens", "documentSymbol", "foldingRange"].map((method) => editor.ask(method, "a.c")),
  ]);
  await editor.ask("selectionRange", "a.c", { positions: [position] });
  const lines = editor.texts.get("a.c").split(/\r\n?|\n/);
  const outside = [];
  JSON.stringify(replies, (_key, value) => {
    if (value?.character !== undefined && !(value.character >= 0 && value.character <= lines[value.line]?.length))
      outside.push(value);
    return value;
  });
  expect(outside, editor.texts.get("a.c")).toEqual([]);
  expect(editor.all("window/logMessage")).toEqual([]);
  editor.received = [];
  return replies[0].filter(({ isPreferred }) => isPreferred).length;
}

test("every prefix of a file being typed", async () => {
  const { editor } = await start();
  for (let length = 0; length <= TEXT.length; length++) {
    await editor.change("a.c", TEXT.slice(0, length));
    const repairs = await askEverything(editor, { line: 3, character: 4 });
    if (length === TEXT.length) expect(repairs).toBeGreaterThan(4);
  }
});

test("mutations, sent whole or as edits at any position", { timeout: 120_000 + INPUTS * 100 }, async () => {
  const { editor, analyze } = await start();
  const mutation = fc.tuple(fc.nat(TEXT.length), fc.nat(6), fc.constantFrom(...PIECES));
  const position = fc.record({ line: fc.integer({ min: -1, max: 15 }), character: fc.integer({ min: -1, max: 60 }) });
  const input = fc.tuple(fc.array(mutation, { minLength: 1, maxLength: 4 }), position, position, fc.boolean());
  await fc.assert(
    fc.asyncProperty(input, async ([mutations, start, end, isAnalyzed]) => {
      await editor.edit("a.c", { range: { start, end }, text: mutations[0][2] });
      await editor.change(
        "a.c",
        mutations.reduce((text, [at, length, piece]) => text.slice(0, at) + piece + text.slice(at + length), TEXT),
      );
      if (isAnalyzed) await analyze();
      await askEverything(editor, start);
    }),
    { seed: SEED, numRuns: INPUTS, endOnFailure: true },
  );
});
