/** The built server, with the real analysis behind it. */
import { spawn } from "node:child_process";
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CancellationTokenSource } from "vscode-jsonrpc/node";
import { Editor, eventually, makeFolder, textAt } from "./editor";

const DIVIDES = '#include "n.h"\nint f(int x) {\n  return x / N;\n}\n';
const NULL_READ = "int f(void) {\n  int *p = 0;\n  return *p;\n}\n";

async function opened(files, name, more = {}) {
  const editor = await Editor.spawn(makeFolder(files)).initialize({}, more);
  await editor.open(name, files[name]);
  return editor;
}

test("an open file follows its header, its flags and its settings, however they are changed", async () => {
  const editor = await opened({ "a.c": DIVIDES, "n.h": "#ifndef N\n#define N 0\n#endif\n" }, "a.c");
  const write = (name, text) => writeFileSync(join(editor.folder, name), text);
  await editor.shows("a.c", "core.DivideZero");

  await editor.open("n.h", "#define N 1\n");
  await editor.run("bugpath.analyzeFile", editor.uri("a.c"));
  await editor.shows("a.c");
  await editor.close("n.h");
  await editor.shows("a.c", "core.DivideZero");

  write("compile_flags.txt", "-DN=2\n");
  await editor.shows("a.c");
  expect(await editor.request("bugpath/status", { uri: editor.uri("a.c") })).toMatchObject({
    flags: ["-DN=2"],
    flagsOrigin: expect.stringContaining("compile_flags.txt"),
  });
  rmSync(join(editor.folder, "n.h"));
  await editor.shows("a.c", "bugpath.missing-header");
  write("n.h", "#undef N\n#define N 0\n");
  const [diagnostic] = await editor.shows("a.c", "core.DivideZero");

  write(".bugpath.yaml", "# ours\nversion: 1\ncrossFile: perhaps\n");
  expect((await editor.shows(".bugpath.yaml", "bugpath.warning"))[0].range.start.line).toBe(2);
  const { command } = (await editor.actions("a.c", diagnostic)).find(({ title }) => title.startsWith("Turn"));
  await editor.run(command.command, ...command.arguments);
  await editor.shows("a.c");
  expect(readFileSync(join(editor.folder, ".bugpath.yaml"), "utf8")).toMatch(/^# ours\n[^]*- -core.DivideZero\n$/);
});

test("a brief hover has the values, and does not repeat the steps", async () => {
  const editor = await opened({ "a.c": NULL_READ }, "a.c", { initializationOptions: { briefHover: true } });
  const [{ range }] = await editor.shows("a.c", "core.NullDereference");
  const { contents } = await editor.ask("hover", "a.c", { position: range.start });
  expect(contents.value).toMatch(/^Null pointer dereference · .*CWE-476(\n\nStep \d — p is null)+$/);
});

test("a syntax error costs only its function, and says which", async () => {
  const editor = await opened({ "a.c": `${NULL_READ}int g(void) { return 1 +; }\n` }, "a.c");
  const [, problem] = await editor.shows("a.c", "core.NullDereference", "bugpath.syntax");
  expect(problem.message).toContain("`g`");
  expect(await editor.request("bugpath/status", { uri: editor.uri("a.c") })).toMatchObject({
    state: "partial",
    problems: [{ skipped: ["g"] }],
  });
});

test("a path leads into another file of the project, and the workspace is analyzed on command", async () => {
  const files = {
    "a.c": "int *get(void);\nint f(void) { return *get(); }\n",
    "b.c": "int *get(void) {\n  return 0;\n}\n",
    "c.c": NULL_READ,
  };
  const folder = makeFolder(files);
  const database = Object.keys(files).map((file) => ({ directory: folder, file, arguments: ["cc", "-c", file] }));
  writeFileSync(join(folder, "compile_commands.json"), JSON.stringify(database));
  const editor = await Editor.spawn(folder).initialize();
  await editor.open("a.c", files["a.c"]);
  const [{ relatedInformation }] = await editor.shows("a.c", "core.NullDereference");
  expect(relatedInformation.map(({ location }) => location.uri)).toContain(editor.uri("b.c"));

  expect(await editor.run("bugpath.analyzeWorkspace")).toEqual({
    files: 3,
    reports: 2,
    incomplete: 0,
    cancelled: false,
  });
  await editor.shows("c.c", "core.NullDereference");
  const stepFrom = (name) =>
    editor.run("bugpath.nextStep", { uri: editor.uri(name), position: { line: 0, character: 0 } });
  const walked = [await stepFrom("a.c"), await stepFrom("b.c"), await stepFrom("c.c")];
  expect(walked.map(({ uri, step }) => [uri, step])).toEqual([
    [editor.uri("a.c"), 1],
    [editor.uri("a.c"), 2],
    [editor.uri("c.c"), 1],
  ]);
  rmSync(join(folder, "c.c"));
  await editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri("c.c"), type: 3 }] });
  await editor.shows("c.c");
});

test("with no folder: an untitled buffer, a file through a link, a graph and C++", async () => {
  const folder = makeFolder({ "my dir/é.c": DIVIDES, "my dir/n.h": "#define N 1\n" });
  symlinkSync(join(folder, "my dir"), join(folder, "link"));
  const editor = await Editor.spawn(folder).initialize({}, { rootUri: null });
  await editor.open("untitled:Untitled-1", NULL_READ);
  const [{ range, relatedInformation }] = await editor.shows("untitled:Untitled-1", "core.NullDereference");
  expect([textAt(NULL_READ, range), relatedInformation[0].location.uri]).toEqual(["*p", "untitled:Untitled-1"]);

  const oddlyWritten = editor.uri("my dir/é.c").replace("%C3%A9.c", "%c3%a9.%63");
  await editor.open("link/n.h", "#define N 0\n");
  await editor.open(oddlyWritten, DIVIDES);
  await editor.shows(oddlyWritten, "core.DivideZero");
  const graph = await editor.request("bugpath/controlFlowGraph", {
    uri: editor.uri("link/é.c"),
    position: { line: 2, character: 2 },
  });
  expect(graph.functionName).toBe("f");
  expect(graph.blocks.some(({ range }) => range?.start.line <= 2 && range.end.line >= 2)).toBe(true);

  await editor.open("a.cpp", "void f() {\n  int *p = new int;\n  delete p;\n  delete p;\n}\n", "cpp");
  expect((await editor.shows("a.cpp", "cplusplus.NewDelete"))[0]).toMatchObject({
    source: expect.stringContaining("clang"),
    range: { start: { line: 3 } },
  });
});

test("a header is analyzed in the context of a file that includes it, and saving it analyzes that file", async () => {
  const header = "static inline count_t share(count_t total) {\n  return total / PARTS;\n}\n";
  const source = 'typedef int count_t;\n#include "share.h"\nint f(int n) { return share(n); }\n';
  const folder = makeFolder({ "share.h": header, "a.c": source });
  const compileWith = (flag) =>
    writeFileSync(
      join(folder, "compile_commands.json"),
      JSON.stringify([{ directory: folder, file: "a.c", arguments: ["cc", flag, "a.c"] }]),
    );
  compileWith("-DPARTS=0");
  const editor = await Editor.spawn(folder).initialize();
  await editor.open("share.h", header);
  await editor.shows("share.h", "core.DivideZero");
  expect(await editor.request("bugpath/status", { uri: editor.uri("share.h") })).toMatchObject({
    state: "analyzed",
    flags: expect.arrayContaining(["-DPARTS=0"]),
    summary: expect.stringContaining("as included by a.c"),
  });
  await editor.open("a.c", source);
  await editor.shows("a.c", "core.DivideZero");
  await editor.shows("share.h", "core.DivideZero");

  await editor.change("share.h", header.replace("PARTS", "(PARTS + 1)"));
  await editor.save("share.h");
  await Promise.all([editor.shows("a.c"), editor.shows("share.h")]);
  compileWith("-DPARTS=-1");
  await Promise.all([editor.shows("a.c", "core.DivideZero"), editor.shows("share.h", "core.DivideZero")]);
});

test("each folder has its own settings and flags, and the editor's settings lie over them", async () => {
  const text = "int f(int x) { return x / N; }\nint g(void) { int *p = 0; return *p; }\n";
  const folder = makeFolder({
    "one/a.c": text,
    "one/compile_flags.txt": "-DN=0\n",
    "one/.bugpath.yaml": "version: 1\nchecks: [-core.NullDereference]\n",
    "two/a.c": text,
    "two/compile_flags.txt": "-DN=1\n",
    "three/b.c": NULL_READ,
  });
  const editor = Editor.spawn(folder);
  const [one, two, three] = ["one", "two", "three"].map((name) => ({ name, uri: editor.uri(name) }));
  await editor.initialize({ workspace: { configuration: true } }, { rootUri: null, workspaceFolders: [one, two] });
  await Promise.all([editor.open("one/a.c", text), editor.open("two/a.c", text)]);
  await Promise.all([editor.shows("one/a.c", "core.DivideZero"), editor.shows("two/a.c", "core.NullDereference")]);

  await editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: [three], removed: [] } });
  expect(await editor.run("bugpath.analyzeWorkspace")).toMatchObject({ files: 3, reports: 3 });
  await editor.shows("three/b.c", "core.NullDereference");

  editor.settings = { checks: ["core.NullDereference"], analyzeOn: "type", typingDelay: 0 };
  await editor.notify("workspace/didChangeConfiguration", { settings: null });
  await editor.shows("one/a.c", "core.DivideZero", "core.NullDereference");
  await editor.change("two/a.c", text.replace("N", "0"));
  await editor.shows("two/a.c", "core.DivideZero", "core.NullDereference");
});

test("a client that pulls is never pushed to, and gets exact ranges, tags, links and values in its own encoding", async () => {
  const text = "int f(int n) {\n  int unused;\n  unused = n;\n  int d = 0;\n  return /* é😀 */ n / d;\n}\n";
  const editor = await Editor.spawn(makeFolder({ "a.c": text })).initialize({
    general: { positionEncodings: ["utf-8"] },
    textDocument: { diagnostic: {} },
    workspace: { diagnostics: { refreshSupport: true } },
  });
  await editor.open("a.c", text);
  await editor.run("bugpath.analyzeFile", editor.uri("a.c"));
  const {
    items: [dead, division],
    resultId,
  } = await editor.ask("diagnostic", "a.c");
  expect(dead).toMatchObject({ code: "deadcode.DeadStores", tags: [1] });
  const { start, end } = division.range;
  expect(Buffer.from(text.split("\n")[start.line]).subarray(start.character, end.character).toString()).toBe("n / d");
  const manual = new URL(division.codeDescription.href);
  expect(readFileSync(manual, "utf8").split("\n")[manual.hash.slice("#L".length) - 1]).toMatch(/^#+ .*core.DivideZero/);
  expect(JSON.stringify(await editor.ask("hover", "a.c", { position: start }))).toContain("d = 0");
  expect(await editor.ask("diagnostic", "a.c", { previousResultId: resultId })).toEqual({
    kind: "unchanged",
    resultId,
  });

  await editor.change("a.c", `\n\n${text}`);
  const moved = (await editor.ask("diagnostic", "a.c")).items[1];
  expect([moved.range.start.line, moved.relatedInformation[0].location.range.start.line]).toEqual([6, 5]);
  await editor.close("a.c");
  expect((await editor.request("workspace/diagnostic", { previousResultIds: [] })).items).toMatchObject([
    { uri: editor.uri("a.c"), kind: "full", items: [] },
  ]);
  expect(editor.all("textDocument/publishDiagnostics")).toEqual([]);
});

test("a graph has no blocks that only jump, even around an empty loop", async () => {
  const editor = await opened(
    { "a.c": "int f(int c) {\n  if (c) goto out;\n  c++;\n  if (c > 9) for (;;);\nout:\n  return c;\n}\n" },
    "a.c",
  );
  const { blocks } = await editor.request("bugpath/controlFlowGraph", {
    uri: editor.uri("a.c"),
    position: { line: 1, character: 2 },
  });
  const targets = ({ successors }) =>
    successors.map(({ id }) => blocks.find((block) => block.id === id).lines.join("; "));
  expect(targets(blocks[0])).toEqual(["return c", "c++; if (c > 9)"]);
  expect(blocks.flatMap(targets)).toContain("");
});

test("analyzing the workspace tells its progress, and can be cancelled", async () => {
  const names = Array.from({ length: 8 }, (_, index) => `${index}.c`);
  const editor = await Editor.spawn(
    makeFolder(Object.fromEntries(names.map((name) => [name, NULL_READ]))),
  ).initialize();
  const source = new CancellationTokenSource();
  const cancelled = editor.request("bugpath/analyzeWorkspace", {}, source.token);
  source.cancel();
  expect(await cancelled).toMatchObject({ cancelled: true, files: 0 });

  expect(await editor.request("bugpath/analyzeWorkspace", { workDoneToken: 1 })).toMatchObject({
    files: 8,
    reports: 8,
  });
  const progress = editor.all("$/progress").map(({ value }) => value);
  expect(progress).toContainEqual(expect.objectContaining({ message: expect.stringMatching(/\.c \(\d\/8\)/) }));
  expect(progress.at(-1).kind).toBe("end");
});

test("it outlives malformed messages, a deleted folder and a storm of edits", async () => {
  const editor = await opened({ "sub/a.c": NULL_READ }, "sub/a.c");
  await editor.shows("sub/a.c", "core.NullDereference");
  const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
  const bodies = [
    "{",
    "null",
    "[]",
    "7",
    "",
    '{"method":"$/cancelRequest"}',
    '{"method":"textDocument/didChange","params":{}}',
  ];
  editor.output.write(`junk\r\n\r\nContent-Length: x\r\n\r\n{"a":1}${bodies.map(framed).join("")}`);
  await expect(editor.request("textDocument/hover", {})).rejects.toThrow();

  rmSync(join(editor.folder, "sub"), { recursive: true });
  for (let round = 0; round < 300; round++) {
    void editor.change("sub/a.c", "\n".repeat(round) + NULL_READ.slice(0, round % 50));
    if (round % 3 === 0) void editor.notify("textDocument/didSave", { textDocument: { uri: editor.uri("sub/a.c") } });
  }
  await editor.change("sub/a.c", "int f(int x) { return x / 0; }");
  await editor.notify("textDocument/didSave", { textDocument: { uri: editor.uri("sub/a.c") } });
  await editor.shows("sub/a.c", "core.DivideZero");
  expect(editor.stderr).not.toContain("internal error");

  await editor.request("shutdown");
  await editor.notify("exit");
  expect(await editor.exited).toBe(0);
});

test("it exits when its client closes the pipe, or ends", async () => {
  const client = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  onTestFinished(() => void client.kill());
  const [cutOff, orphaned] = await Promise.all([
    opened({ "a.c": NULL_READ }, "a.c"),
    opened({ "a.c": NULL_READ }, "a.c", { processId: client.pid }),
  ]);
  cutOff.output.end();
  client.kill();
  await eventually(() => expect([cutOff.child.exitCode, orphaned.child.exitCode]).toEqual([1, 1]));
});
