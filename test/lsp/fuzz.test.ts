/**
 * Types, mutates and misaddresses a file under a server that holds every kind of repair, and asks for everything after
 * each change; then mutates the messages themselves. BUGPATH_FUZZ sets the number of inputs, of which a quarter are
 * texts, and BUGPATH_SEED the seed.
 */
import { basename } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scripted } from "./scripted";

const INPUTS = Number(process.env.BUGPATH_FUZZ ?? 400);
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
    let run;
    do run = await next();
    while (basename(run.file) !== "a.c");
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
  return { editor, analyze, waiting: script.waiting };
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
    { seed: SEED, numRuns: INPUTS / 4, endOnFailure: true },
  );
});

/** A valid message of each kind, as `[method, params]`. */
function messagesAbout(uri) {
  const [position, textDocument] = [{ line: 6, character: 10 }, { uri }];
  const range = { start: position, end: position };
  const command = (name, ...given) => ["workspace/executeCommand", { command: `bugpath.${name}`, arguments: given }];
  const notifications = [
    ["textDocument/didOpen", { textDocument: { uri, languageId: "c", version: 1, text: TEXT } }],
    ["textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges: [{ range, text: " " }] }],
    ["textDocument/didSave", { textDocument, text: TEXT }],
    ["workspace/didChangeConfiguration", { settings: { bugpath: { checks: ["core"] } } }],
    ["workspace/didChangeWatchedFiles", { changes: [{ uri, type: 2 }] }],
    ["workspace/didChangeWorkspaceFolders", { event: { added: [], removed: [{ uri, name: "a" }] } }],
    ["bugpath/trustChanged", { trusted: false }],
  ];
  const requests = [
    [
      "textDocument/codeAction",
      { textDocument, range, context: { only: ["quickfix"], diagnostics: [{ range, data: { id: "1" } }] } },
    ],
    ["textDocument/hover", { textDocument, position }],
    ["textDocument/inlayHint", { textDocument, range }],
    ["textDocument/selectionRange", { textDocument, positions: [position] }],
    ["textDocument/codeLens", { textDocument }],
    ["workspace/diagnostic", { previousResultIds: [{ uri, value: "1" }] }],
    ["bugpath/selectPath", { target: { uri, position }, step: 1 }],
    ["bugpath/step", { by: 1, from: { uri, position } }],
    ["bugpath/reports", { uri }],
    command("showPath", { id: "1" }),
    command("showStatus", uri),
  ];
  return [
    ...notifications.map((message) => ["notify", ...message]),
    ...requests.map((message) => ["request", ...message]),
  ];
}

/** Replaces the value that comes `index` places into the message, counted in a circle. */
function mutated(params, index, replacement) {
  let count = 0;
  JSON.stringify(params, (_key, value) => (count++, value));
  let toGo = 1 + (index % (count - 1));
  return JSON.parse(JSON.stringify(params, (_key, value) => (toGo-- === 0 ? replacement : value)));
}

test("messages with a wrong or missing part", { timeout: 120_000 + INPUTS * 100 }, async () => {
  const { editor, analyze, waiting } = await start();
  const wrong = fc.constantFrom(undefined, null, true, 0, -1, 0.5, 2 ** 53, "", "%", "x:%zz", "\0", [], [null], {});
  const input = fc.tuple(fc.constantFrom(...messagesAbout(editor.uri("a.c"))), fc.nat(), wrong);
  const expectToWork = async () => {
    await editor.open("a.c", TEXT);
    await editor.request("bugpath/reports", {});
    waiting.length = 0;
    await analyze();
    expect(editor.diagnostics("a.c")).toHaveLength(REPAIRS.length);
    editor.received = [];
    expect(await askEverything(editor, { line: 3, character: 4 })).toBeGreaterThan(4);
  };
  let count = 0;
  await fc.assert(
    fc.asyncProperty(input, async ([[send, method, params], index, replacement]) => {
      // A request may be refused, but it is answered; and the message leaves nothing behind that breaks the next.
      await editor[send](method, mutated(params, index, replacement)).catch((error) =>
        expect(error.code).toBeLessThan(0),
      );
      await editor.ask("codeLens", "a.c");
      if (++count % 100 === 0) await expectToWork();
    }),
    { seed: SEED, numRuns: (INPUTS * 3) / 4, endOnFailure: true },
  );
});
