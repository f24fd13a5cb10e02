/** When files are analyzed, and what is shown meanwhile. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { eventually } from "./editor";
import { scripted } from "./scripted";

const TEXT = "int f(void) { return 1 / 0; }\nint g(int *p) { return *p; }\n";

test("the edited function goes first and is published at once, while the others' reports stay", async () => {
  const { editor, next, step, report } = await scripted({ "a.c": TEXT });
  await editor.open("a.c", TEXT);
  (await next()).finish([
    report("in.f", [step("a.c", "1 / 0", "F")]),
    report("in.g", [step("a.c", "*p;", "G")], { entryFunction: "g" }),
  ]);
  await editor.shows("a.c", "in.f", "in.g");
  await editor.ask("documentSymbol", "a.c");

  await editor.change("a.c", TEXT.replace("1 / 0;", "1 / 0 + 2;\n"));
  await editor.save("a.c");
  const run = await next();
  expect(run.first).toEqual(["f"]);
  run.onPartial({
    stage: "functions",
    reports: [report("new.f", [step("a.c", "2", "F")])],
    problems: [],
    pending: ["g"],
  });
  const [, kept] = await editor.shows("a.c", "new.f", "in.g");
  expect(kept.range.start.line).toBe(2);
  run.finish([]);
  await editor.shows("a.c");
});

test("what the rest of the program added or withdrew stays so across a save, until it has spoken again", async () => {
  const { editor, next, step, report } = await scripted({ "a.c": TEXT });
  await editor.open("a.c", TEXT);
  const [own, withdrawn, added, fresh] = ["own", "withdrawn", "added", "fresh"].map((name) =>
    report(name, [step("a.c", "1 / 0", name)]),
  );
  const alone = (...reports) => ({ stage: "file", reports, problems: [], pending: [] });
  const first = await next();
  first.onPartial(alone(own, withdrawn));
  first.finish([own, added]);
  await editor.shows("a.c", "own", "added");

  await editor.save("a.c");
  const second = await next();
  second.onPartial(alone(fresh, withdrawn));
  await editor.shows("a.c", "fresh", "added");
  second.finish([fresh, withdrawn]);
  await editor.shows("a.c", "fresh", "withdrawn");
});

test("a newer save, or a close, cancels the analysis; typing does not, and its results are moved", async () => {
  const { editor, next, step, report, readText } = await scripted({ "a.c": TEXT });
  await editor.open("a.c", TEXT);
  const stale = await next();
  await editor.save("a.c");
  const run = await next();
  await editor.change("a.c", `\n\n${TEXT}`);
  await editor.ask("documentSymbol", "a.c");
  expect([stale.signal.aborted, run.signal.aborted, readText("a.c")]).toEqual([true, false, TEXT]);
  run.finish([report("in.f", [step("a.c", "1 / 0", "F")])]);
  expect((await editor.shows("a.c", "in.f"))[0].range.start.line).toBe(2);

  await editor.save("a.c");
  const last = await next();
  await editor.close("a.c");
  await editor.shows("a.c");
  expect(last.signal.aborted).toBe(true);
});

test("on a pause in typing, an unsaved header has the files that read it analyzed", async () => {
  const settings = { analyzeOn: "type", typingDelay: 1 };
  const { editor, next, folder, readText } = await scripted(
    { "a.c": TEXT, "a.h": "" },
    {},
    { initializationOptions: { settings } },
  );
  await editor.open("a.c", TEXT);
  (await next()).finish([], { dependencies: [join(folder, "a.h")] });
  await editor.open("a.h", "");
  (await next()).finish([]);
  await editor.shows("a.h");
  await editor.change("a.h", "int x;");
  expect([(await next()).file, (await next()).file].sort()).toEqual([join(folder, "a.c"), join(folder, "a.h")]);
  expect(readText("a.h")).toBe("int x;");
});

test("on command, opening and saving start nothing", async () => {
  const { editor, next, waiting, options } = await scripted({}, { workspace: { configuration: true } });
  editor.settings = { analyzeOn: "command" };
  await editor.notify("workspace/didChangeConfiguration", { settings: null });
  await eventually(() => expect(options().settings).toEqual(editor.settings));
  await editor.open("a.c", TEXT);
  await editor.save("a.c");
  expect((await editor.request("bugpath/status", { uri: editor.uri("a.c") })).state).toBe("waiting");
  expect(waiting).toEqual([]);
  const status = editor.request("bugpath/analyzeFile", { uri: editor.uri("a.c") });
  (await next()).finish([]);
  expect((await status).state).toBe("analyzed");
});

test("an untrusted workspace gets no setting that runs code, and folders come and go", async () => {
  const settings = { plugins: ["x.js"], trustedCompilers: ["*"], crossFile: false };
  const { editor, options, folder } = await scripted({}, {}, { initializationOptions: { trusted: false, settings } });
  expect(options().settings).toEqual({ crossFile: false });
  await editor.notify("bugpath/trustChanged", { trusted: true });
  await editor.notify("workspace/didChangeWorkspaceFolders", {
    event: { added: [{ uri: editor.uri("b") }], removed: [{ uri: editor.uri("") }] },
  });
  await eventually(() => expect(options()).toEqual({ settings, roots: [join(folder, "b")] }));
});

test("the workspace is analyzed with progress, and what was found stays after a cancel", async () => {
  const { editor, next, step, report } = await scripted(
    { "a.c": TEXT, "b.c": "" },
    { window: { workDoneProgress: true } },
  );
  const summary = editor.run("bugpath.analyzeWorkspace");
  const run = await next();
  run.onResult(run.result(0, [report("in.f", [step("a.c", "1 / 0", "F")])]));
  run.onProgress({ phase: "files", done: 1, total: 2, file: "a.c" });
  await editor.notify("window/workDoneProgress/cancel", editor.all("window/workDoneProgress/create")[0]);
  expect(await summary).toEqual({ files: 1, reports: 1, incomplete: 0, cancelled: true });
  expect(editor.all("$/progress").map(({ value }) => [value.kind, value.percentage])).toEqual([
    ["begin", 0],
    ["report", 50],
    ["end", undefined],
  ]);
  await editor.shows("a.c", "in.f");
});
