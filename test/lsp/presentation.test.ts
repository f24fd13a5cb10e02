/** How results are shown, and how they follow the text. */
import { describe, expect, test } from "vitest";
import { eventually, textAt } from "./editor";
import { scripted } from "./scripted";

const TEXT = `#include <stdlib.h>
#include "a.h"
int f(int c) {
  char *p = /* é😀 */ malloc(1);
  drop(c);
  return c;
}
int g(void) { return 0; }
`;
const HEADER = "static void drop(int c) {\n  c / 0;\n}\n";

/** Opens a.c, in which the analysis finds a leak whose path leads through a.h. */
async function withLeak(capabilities = {}, more = {}, text = TEXT) {
  const script = await scripted({ "a.c": text, "a.h": HEADER }, capabilities, more);
  const { editor, next, step, report, place } = script;
  await editor.open("a.c", text);
  const run = await next();
  const steps = [
    step("a.c", "malloc(1)", "Memory is allocated", { values: [["p", "not null"]] }),
    step("a.c", "drop(c)", "Calling `drop`", { kind: "call" }),
    step("a.h", "c / 0", "<b>[x](y)</b> and `*p`", { depth: 1, functionName: "drop" }),
    step("a.c", "return c;", "`p` leaks what was allocated on line 4", { kind: "report" }),
  ];
  const repair = {
    kind: "release",
    at: place("a.c", "return c;"),
    call: "free(p)",
    variable: "p",
    returns: { kind: "signed" },
  };
  run.finish([report("unix.Malloc", steps, { repair })]);
  const [diagnostic] = capabilities.textDocument?.diagnostic ? [] : await editor.shows("a.c", "unix.Malloc");
  return { ...script, diagnostic };
}

describe("diagnostics", () => {
  test("carry the numbered path, across files", async () => {
    const { editor, diagnostic } = await withLeak();
    expect(textAt(TEXT, diagnostic.range)).toBe("return c;");
    expect(diagnostic.relatedInformation.map(({ location, message }) => [location.uri, message.slice(0, 9)])).toEqual([
      [editor.uri("a.c"), "1. Memory"],
      [editor.uri("a.c"), "2. Callin"],
      [editor.uri("a.h"), "3. <b>[x]"],
      [editor.uri("a.c"), "4. `p` le"],
    ]);
  });

  test.each([
    ["utf-16", 22],
    ["utf-8", 25],
    ["utf-32", 21],
  ])("count columns in %s", async (encoding, column) => {
    const { editor, diagnostic } = await withLeak({ general: { positionEncodings: [encoding] } });
    expect(editor.capabilities.positionEncoding).toBe(encoding);
    const { start } = diagnostic.relatedInformation[0].location.range;
    expect(start).toEqual({ line: 3, character: column });
    await editor.edit("a.c", { range: { start, end: start }, text: "(char *)" });
    await eventually(() =>
      expect(editor.diagnostics("a.c")[0].relatedInformation[0].location.range.start.character).toBe(column + 8),
    );
  });

  test.each([
    ["a BOM", (text) => `\uFEFF${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
  ])("and fixes are in place with %s", async (_name, restyle) => {
    const { editor, diagnostic } = await withLeak({}, {}, restyle(TEXT));
    await editor.apply("a.c", (await editor.actions("a.c", diagnostic))[0]);
    expect(editor.texts.get("a.c")).toBe(restyle(TEXT.replace("  return c", "  free(p);\n  return c")));
  });

  test("move with a whole text that changed in several places, and go with their code", async () => {
    const { editor } = await withLeak();
    const edited = `// one\n${TEXT.replace("  return c;", "  return_early();\n\treturn c;").replace("return 0", "return 1")}`;
    await editor.change("a.c", edited);
    await eventually(() => expect(editor.diagnostics("a.c")[0].range.start.line).toBe(7));
    const [moved] = editor.diagnostics("a.c");
    expect(moved.message).toContain("on line 5");
    expect([moved, moved.relatedInformation[0].location].map(({ range }) => textAt(edited, range))).toEqual([
      "return c;",
      "malloc(1)",
    ]);
    await editor.change("a.c", TEXT.replace("  return c;\n", ""));
    await editor.shows("a.c");
    await editor.change("a.c", TEXT);
    await editor.shows("a.c", "unix.Malloc");
  });

  test("that lie in a header show there, and where the analyzed file leads to them", async () => {
    const { editor, next, step, report, place } = await scripted({ "a.c": TEXT, "a.h": HEADER });
    await editor.open("a.c", TEXT);
    const problem = {
      kind: "missing-header",
      message: "`b.h` was not found",
      range: place("a.h", "static"),
      skipped: ["g"],
    };
    const steps = [step("a.c", "drop(c)", "Calling"), step("a.h", "c / 0", "Division by zero")];
    (await next()).finish([report("core.DivideZero", steps)], { problems: [problem], skipped: ["g"] });
    const [bug, missing] = await editor.shows("a.c", "core.DivideZero", "bugpath.missing-header");
    expect([bug.message, textAt(TEXT, bug.range)]).toEqual(["In a.h:2: Division by zero", "drop(c)"]);
    expect(textAt(TEXT, missing.range)).toBe('#include "a.h"');
    expect(missing.message).toMatch(/Not analyzed: `g`.*-I/);
    await editor.shows("a.h", "core.DivideZero", "bugpath.missing-header");
    expect(await editor.request("bugpath/status", { uri: editor.uri("a.c") })).toMatchObject({
      state: "partial",
      flags: ["-DX"],
      summary: "Partly analyzed with flags from compile_commands.json: 1 report; 1 function skipped",
    });
    await editor.close("a.c");
    await editor.shows("a.h");
  });

  test("are pulled, and then never pushed, if the client can", async () => {
    const { editor } = await withLeak({
      textDocument: { diagnostic: {} },
      workspace: { diagnostics: { refreshSupport: true } },
    });
    const { items, resultId } = await editor.ask("diagnostic", "a.c");
    expect(items.map(({ code }) => code)).toEqual(["unix.Malloc"]);
    expect(await editor.ask("diagnostic", "a.c", { previousResultId: resultId })).toEqual({
      kind: "unchanged",
      resultId,
    });
    await editor.change("a.c", `\n${TEXT}`);
    expect((await editor.ask("diagnostic", "a.c", { previousResultId: resultId })).items[0].range.start.line).toBe(6);
    expect(editor.all("workspace/diagnostic/refresh")).not.toEqual([]);
    expect(editor.all("textDocument/publishDiagnostics")).toEqual([]);
  });
});

describe("code actions", () => {
  test("put the repair first, even if the request counts in bytes", async () => {
    const { editor, diagnostic } = await withLeak();
    const range = { start: { line: 5, character: 40 }, end: { line: 5, character: 44 } };
    const actions = await editor.ask("codeAction", "a.c", {
      range,
      context: { diagnostics: [{ ...diagnostic, range }] },
    });
    expect(actions.map(({ title, isPreferred }) => [title, !!isPreferred])).toEqual([
      ["Release `p` with `free(p)`", true],
      ["Mark as false positive", false],
      ["Mark as intentional", false],
      ["Turn unix.Malloc off for the project", false],
      ["Show the path: Bug (4 steps)", false],
    ]);
  });

  test("repair where the code has moved to, and not once it has changed", async () => {
    const { editor, diagnostic } = await withLeak();
    const moved = `int h;\n\n${TEXT.replace("  drop", "  // soon\n  drop")}`;
    await editor.change("a.c", moved);
    await editor.apply("a.c", (await editor.actions("a.c", diagnostic))[0]);
    expect(editor.texts.get("a.c")).toBe(moved.replace("  return c", "  free(p);\n  return c"));
    expect((await editor.actions("a.c", diagnostic))[0].title).toBe("Mark as false positive");
  });

  test("name the version that they edit, if the client takes that", async () => {
    const { editor, diagnostic } = await withLeak({ workspace: { workspaceEdit: { documentChanges: true } } });
    const [{ edit }] = await editor.actions("a.c", diagnostic);
    expect(edit.documentChanges[0].textDocument).toEqual({ uri: editor.uri("a.c"), version: editor.version });
  });
});

describe("the path", () => {
  test("is in the hover with its values, and source text stays text", async () => {
    const { editor, diagnostic } = await withLeak({ textDocument: { hover: { contentFormat: ["markdown"] } } });
    const { contents } = await editor.ask("hover", "a.c", { position: diagnostic.range.start });
    expect(contents.value).toContain(`1. [line 4](${editor.uri("a.c")}#L4): Memory is allocated — \`p is not null\``);
    expect(contents.value).toContain("\\<b\\>\\[x\\]\\(y\\)\\<\\/b\\> and `*p`");
    expect(await editor.ask("hover", "a.c", { position: { line: 7, character: 0 } })).toBeNull();
  });

  test("is chosen by a lens, drawn as hints and walked into other files", async () => {
    const { editor, diagnostic } = await withLeak({ window: { showDocument: { support: true } } });
    const hints = async () =>
      (
        await editor.ask("inlayHint", "a.c", {
          range: { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } },
        })
      ).map(({ label }) => label);
    expect(await hints()).toEqual([]);
    const { command } = (await editor.ask("codeLens", "a.c")).find(
      ({ range }) => range.start.line === diagnostic.range.start.line,
    );
    await editor.run(command.command, ...command.arguments);
    await editor.run("bugpath.nextStep");
    expect(await hints()).toEqual([
      "1. Memory is allocated (p is not null)",
      "▶ 2. Calling `drop`",
      `4. ${diagnostic.message}`,
    ]);
    await editor.run("bugpath.nextStep");
    expect(editor.all("window/showDocument").at(-1)).toMatchObject({
      uri: editor.uri("a.h"),
      selection: { start: { line: 1, character: 2 } },
    });
    expect((await editor.request("bugpath/step", { by: 9 })).step).toBe(4);
    await editor.run("bugpath.hidePath");
    expect(await hints()).toEqual([]);
  });

  test("is nested by call for a client that draws it, which hears when it is gone", async () => {
    const { editor, next } = await withLeak(
      {},
      { initializationOptions: { pathDisplay: "client", notifications: true } },
    );
    expect(editor.capabilities.inlayHintProvider).toBe(false);
    const target = { uri: editor.uri("a.c"), position: { line: 0, character: 0 } };
    const { report } = await editor.request("bugpath/selectPath", { target });
    expect(report.steps.map(({ number, children }) => [number, ...children.map((child) => child.number)])).toEqual([
      [1],
      [2, 3],
      [4],
    ]);
    await editor.save("a.c");
    (await next()).finish([]);
    await eventually(() => expect(editor.all("bugpath/selectionChanged").at(-1)).toEqual({ selection: null }));
    expect(editor.all("bugpath/reportsChanged").map(({ reports }) => reports.length)).toEqual([1, 0]);
    expect(
      editor
        .all("bugpath/statusChanged")
        .map(({ state }) => state)
        .slice(-2),
    ).toEqual(["analyzing", "analyzed"]);
  });
});

describe("the outline", () => {
  const text = `// a\n// b\n#define N 2\nstruct s {\n  int x, y;\n};\nint one, two(void);\n#if N\nint *f(int c) {\n  int local = c + 1;\n}\n#endif\n`;
  const opened = async (content, capabilities = {}) => {
    const { editor } = await scripted({}, capabilities);
    await editor.open("a.c", content);
    return editor;
  };

  test("has symbols, folds and selections", async () => {
    const editor = await opened(text, {
      textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
    });
    const symbols = await editor.ask("documentSymbol", "a.c");
    expect(symbols.map(({ name, kind, children }) => [name, kind, ...children.map((child) => child.name)])).toEqual([
      ["N", 14],
      ["s", 23, "x", "y"],
      ["one", 13],
      ["two", 12],
      ["f", 12],
    ]);
    const folds = await editor.ask("foldingRange", "a.c");
    expect(folds.map(({ startLine, endLine }) => [startLine, endLine])).toEqual([
      [0, 1],
      [3, 4],
      [7, 10],
      [8, 9],
    ]);
    const [{ range, parent }] = await editor.ask("selectionRange", "a.c", { positions: [{ line: 9, character: 14 }] });
    expect([textAt(text, range), textAt(text, parent.range)]).toEqual(["c", "c + 1"]);
  });

  test("follows edits, and has each function of a long file once", async () => {
    const long = Array.from({ length: 700 }, (_, index) => `int\nf${index}(void)\n{\n}\n`)
      .join("\n")
      .replace("}", "}\n\n\n\n");
    const editor = await opened(long);
    await editor.ask("documentSymbol", "a.c");
    await editor.change("a.c", long.replace("f350(", "renamed("));
    const names = (await editor.ask("documentSymbol", "a.c")).map(({ name }) => name);
    expect([names.length, names[350]]).toEqual([700, "renamed"]);
  });
});
