// A program's reports depend on its texts alone: not on -j, the order of files, the cache, shards or the editor.
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { JobRunner } from "../../server/src/project/running/workers/job-runner";
import { CallingThread, JobFailure, JobTimeout } from "../../server/src/project/running/workers/thread";
import { Editor, eventually, makeFolder } from "../lsp/editor";
import { found, project } from "./harness";

const HEADER = `void *malloc(__SIZE_TYPE__);
void free(void *);
struct hooks { void (*drop)(int *); };
extern struct hooks hooks;
int *lookup(int key), note(int what);
void deepest(int *p, int n), middle(int *p, int n), ping(int *p, int n), pong(int *p, int n);
static inline int unused(int n) { int by = 0; return n / by; }
`;
/** So many paths that callers get a summary, and do not go through the body. */
const BUSY =
  "if (n & 1) note(1); if (n & 2) note(2); if (n & 4) note(3); for (int i = 0; i < n; i++) if (note(i)) note(4);";
const readers = (body) =>
  [1, 2, 3, 4, 5].map((key) => `int read${key}(void) { int *p = lookup(${key}); ${body} }\n`).join("");
const source = (text) => `#include "all.h"\n${text}`;

const FILES = {
  "all.h": HEADER,
  "deep.c": source(`void deepest(int *p, int n) {\n  ${BUSY}\n  free(p);\n}\n`),
  "middle.c": source(`void middle(int *p, int n) {\n  ${BUSY}\n  deepest(p, note(0));\n}\n`),
  "ping.c": source(`void ping(int *p, int n) {\n  if (n > 0) pong(p, n - 1);\n  else free(p);\n}\n`),
  "pong.c": source(`void pong(int *p, int n) {\n  if (n > 0) ping(p, n - 1);\n  else free(p);\n}\n`),
  "hooks.c": source("static void drop(int *p) { free(p); }\nstruct hooks hooks = { drop };\n"),
  "other.c": source(readers("return p ? *p : 0;")),
  "quiet.c": source("void quiet(int *p, int n) { middle(p, n); }\n"),
  "top.c": source(`int chained(int *p, int n) { middle(p, n); return *p; }
int cycled(int *p) { ping(p, 1); return *p; }
int hooked(int *p) { hooks.drop(p); return *p; }
int trusting(void) { return *lookup(0); }
`),
};
const SOURCES = Object.keys(FILES).filter((name) => name.endsWith(".c"));
const DATABASE = { "compile_commands.json": JSON.stringify(SOURCES.map((file) => ({ file, command: `cc ${file}` }))) };
const [CHAINED, CYCLED, HOOKED] = [2, 3, 4].map((line) => `top.c:${line} unix.Malloc`);
const [UNUSED, TRUSTING] = ["all.h:7 core.DivideZero", "top.c:5 unix.MissingNullCheck"];
const ALL = [UNUSED, CHAINED, CYCLED, HOOKED, TRUSTING];
const CALLERS = ["deep.c", "middle.c", "quiet.c", "top.c"];
const without = (report) => ALL.filter((each) => each !== report);

const KEEPER = "static void keep(int *p) { *p = 0; }\nvoid rehook(void) { hooks.drop = keep; }\n";
/** Each is made to the first texts, and comes with the reports, and the line of deep.c that frees for the first of top.c. */
const EDITS = [
  ["nothing", "deep.c", FILES["deep.c"], ALL, 4],
  ["a callee deep down moves", "deep.c", `\n\n${FILES["deep.c"]}`, ALL, 6],
  ["a callee deep down changes", "deep.c", FILES["deep.c"].replace("free(p)", "*p = 0"), without(CHAINED)],
  ["a callee cannot be parsed", "deep.c", FILES["deep.c"].replace("free(p)", "free(p) +"), without(CHAINED)],
  ["a function of a cycle changes", "pong.c", FILES["pong.c"].replace("free(p)", "*p = 0"), without(CYCLED), 4],
  ["a habit flips", "other.c", source(readers("return p[1];")), without(TRUSTING), 4],
  ["a slot gains a target", "other.c", FILES["other.c"] + KEEPER, without(HOOKED), 4],
] as const;

const essence = (results) =>
  results.map(({ file, reports, problems, analyzed, skipped }) => ({ file, reports, problems, analyzed, skipped }));
const freeingLine = (results) =>
  results.at(-1).reports[0].steps.find(({ place, kind }) => path.basename(place.file) === "deep.c" && kind === "event")
    ?.place.caret.line;

test("threads, order, the cache, parts and single files all give the reports of a cold run", async () => {
  const box = project({ ...FILES, ...DATABASE });
  // Each cold run would ask the compiler again.
  vi.stubEnv("PATH", "");
  const files = SOURCES.map(box.at);
  const [threads, editor] = [box.open({ jobs: 3, cache: false }), box.open({ jobs: 1, cache: false })];
  const once = async (some, options) => {
    const workspace = box.open({ oneShot: true, ...options });
    return workspace.analyzeFiles(some, { program: files, selected: files }).finally(() => workspace.close());
  };
  for (const [edit, name, text, reports, line] of EDITS) {
    box.write(name, text);
    const cold = await once(files, { cache: false });
    expect([found(cold), freeingLine(cold)], edit).toEqual([reports, line]);
    const ways = {
      "from disk": () => once(files, {}),
      "on three threads, backwards": async () => (await threads.analyzeFiles(files.toReversed())).toReversed(),
      "each in a shard": async () => (await Promise.all(files.map((it) => once([it], { cache: false })))).flat(),
      "each as on a save": () => Promise.all(files.map((file) => editor.analyzeFile(file, { onPartial() {} }))),
    };
    for (const [way, analyze] of Object.entries(ways))
      expect(essence(await analyze()), `${edit}, ${way}`).toEqual(essence(cold));
    box.write(name, FILES[name]);
  }
});

test("an editor comes to those reports when another file is saved", async () => {
  const editor = await Editor.spawn(makeFolder({ ...FILES, ...DATABASE })).initialize();
  const shown = () =>
    editor
      .diagnostics("top.c")
      ?.map(({ range, code }) => `top.c:${range.start.line + 1} ${code}`)
      .sort();
  const comesTo = (reports) => eventually(() => expect(shown()).toEqual(reports.filter((it) => it !== UNUSED)));
  const save = (name, text) => editor.change(name, text).then(() => editor.save(name));
  for (const name of ["top.c", "deep.c", "pong.c", "other.c"]) await editor.open(name, FILES[name]);
  await comesTo(ALL);
  for (const [, name, text, reports] of EDITS.slice(2)) {
    await save(name, text);
    await comesTo(reports);
    await save(name, FILES[name]);
    await comesTo(ALL);
  }
});

test("an edit that leaves a summary's digest alone stops there", async () => {
  const box = project({ ...FILES, ...DATABASE });
  const analyzed = async () => (await box.analyze()).flatMap(({ file, cached }) => (cached ? [] : path.basename(file)));
  await analyzed();
  const run = vi.spyOn(JobRunner.prototype, "run");
  onTestFinished(() => run.mockRestore());
  box.write("deep.c", FILES["deep.c"].replace("note(3)", "note(7)"));
  expect(await analyzed()).toEqual(["deep.c"]);
  expect(new Set(run.mock.calls.map(([{ unit }]) => path.basename(unit.file)))).toEqual(new Set(["deep.c"]));
  // Only a report has steps in the callee, which must move with it.
  box.write("deep.c", `\n${FILES["deep.c"]}`);
  expect(await analyzed()).toEqual(["deep.c", "top.c"]);
});

test.each([
  ["outline", new JobTimeout(5), /deep\.c limit This file was not linked .* time limit of 5 s/, ["deep.c"]],
  ["summaries", new JobTimeout(5), /deep\.c limit .* not all summarized .* time limit of 5 s/, CALLERS],
  [
    "summaries",
    new JobFailure("internal", "it died"),
    /deep\.c internal .* not all summarized because it died/,
    CALLERS,
  ],
])("a file whose %s job fails says so, and is whole in the next run", async (kind, failure, message, told) => {
  const box = project({ ...FILES, ...DATABASE });
  const { run } = CallingThread.prototype;
  const failing = vi.spyOn(CallingThread.prototype, "run").mockImplementation(function (
    this: CallingThread,
    job,
    onEvent,
  ) {
    return job.kind === kind && job.unit.file === box.at("deep.c")
      ? Promise.reject(failure)
      : run.call(this, job, onEvent);
  });
  const results = await box.analyze().finally(() => failing.mockRestore());
  const troubled = results.filter(({ problems }) => problems.length > 0);
  expect([troubled.map(({ file }) => path.basename(file)), found(results)]).toEqual([
    told,
    expect.arrayContaining([HOOKED]),
  ]);
  for (const { range, kind, message: text } of troubled.flatMap(({ problems }) => problems))
    expect(`${range.file} ${kind} ${text}`).toMatch(message);
  const next = await box.analyze();
  expect([found(next), next.flatMap(({ problems }) => problems)]).toEqual([ALL, []]);
});
