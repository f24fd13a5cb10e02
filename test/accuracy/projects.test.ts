import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { afterAll, expect, test } from "vitest";
import { changesBetween } from "../bench/accuracy/changes.mjs";
import { findSites } from "../bench/accuracy/sites.mjs";
import { openYard, outcomes } from "./yard";

const yard = openYard();
afterAll(yard.remove);
const commit = yard.commit({
  "note.h": `#include <stdlib.h>
struct note { int size; };
struct note *blank(void);
void discard(struct note *note);
void *lookup(void);
void *vendor_new(void);
void vendor_free(void *);
#define RELEASE(p) free(p)
`,
  "note.c": `#include "note.h"
struct note *blank(void) { return calloc(1, sizeof(struct note)); }
void discard(struct note *note) { RELEASE(note); }
`,
  "use.c": `#include "note.h"
int measure(int quick) {
  struct note *note = blank();
  if (note == NULL) return -1;
  int size = note->size;
  if (quick) discard(note); else
    discard(note);
  return size;
}
void borrowed(void) {
  void *found = lookup();
  if (!found) return;
  free(found);
}
void harmless(int never) {
  void *handle = vendor_new();
  never = 0;
  if (never) vendor_free(handle);
}
void fatal(void) {
  char *text = malloc(1);
  free(text);
  exit(1);
}
#ifdef UNSET
void hidden(void) { char *text = malloc(1); free(text); }
#endif
`,
  "faults.c": `#include <stdlib.h>
static int half(int by) { return 8 / by; }
int ratio(void) { return half(0); }
int first(void) { int *none = 0; return *none; }
void lose(void) { char *text = malloc(1); if (text) *text = 0; }
void idle(int size) { size = 1; }
`,
  "skipped.c": "#error left out\n",
});
yard.table("projects.tsv", [{ commit, files: "*.c", left_out: "skip*.c" }]);
const label = (line, name, checker, verdict) => ({ file: "faults.c", line, function: name, checker, label: verdict });
yard.table("labels.tsv", [
  label(4, "first", "core.NullDereference", "true"),
  label(3, "ratio", "core.DivideZero", "harmless"),
  label(6, "idle", "unix.Malloc", "false"),
]);

test("labels remain, move or are gone, and other reports are new", () => {
  const { status, stdout, labels } = yard.accuracy("--tables", ".", "--measure", "labels");
  expect(labels[0].labels).toMatchObject([
    { outcome: "remains" },
    { outcome: "remains", movedTo: { function: "half", line: 2 } },
    { outcome: "gone" },
  ]);
  expect(labels[0].unread).toMatchObject([{ file: "faults.c", line: 5, function: "lose", checker: "unix.Malloc" }]);
  expect(stdout).toMatch(/\| all +\| 1 of 1 \| +1 of 1 \| 0 of 1 \| +1 \|/);
  expect(status).toBe(0);
});

test("another build's reports are compared, with their hashes", () => {
  const other = yard.buildWith("other", "-d", "deadcode", "--report-hash", "context-free");
  const { status, labels } = yard.accuracy("--tables", ".", "--measure", "labels", "--against", other);
  const changes = labels[0].changes.map(({ change, line, aspects }) => [change, line, ...Object.keys(aspects ?? {})]);
  expect(changes.map((each) => each.join(" ")).sort()).toEqual([
    "changed 2 hash",
    "changed 4 hash",
    "changed 5 hash",
    "new 6",
  ]);
  expect(status).toBe(2);
});

test("a changed step or message is a change", () => {
  const step = (message) => ({ file: "a.c", line: 1, column: 1, message });
  const report = { ...step("leak"), checker: "unix.Malloc", cwe: 401, hash: "a", steps: [step("Assuming")] };
  expect(changesBetween([report], [{ ...report }])).toEqual([]);
  const [{ aspects }] = changesBetween([report], [{ ...report, message: "lost", steps: [step("Taking")] }]);
  expect(Object.keys(aspects)).toEqual(["message", "steps"]);
  expect(changesBetween([report, { ...report }], [report])).toMatchObject([{ change: "gone" }]);
});

test("slips go into compiled code, at the project's own allocators and releasers too", async () => {
  const { sites } = await findSites({ folder: yard.at("repos/acme/notes"), files: ["note.c", "use.c"], flags: [] });
  const placesOf = (kind) => sites.filter((site) => site.kind === kind).map((site) => `${site.function}:${site.line}`);
  expect(placesOf("leak")).toEqual(["measure:6", "measure:7", "harmless:18"]);
  expect(placesOf("twice")).toEqual(["measure:6", "measure:7", "harmless:18", "fatal:22"]);
  expect(placesOf("after-free").join(" ")).toBe("discard:3 measure:6 measure:7 borrowed:13 harmless:18 fatal:22");
  expect(placesOf("null")).toEqual(["measure:4"]);
});

test("a slip is found if its function gets a new report of its kind", () => {
  const { status, slips } = yard.accuracy("--tables", ".", "--measure", "slips", "--kind", "twice,after-free");
  const ofKind = (kind) => slips.cases.filter((slip) => slip.kind === kind);
  expect(outcomes(ofKind("twice"))).toEqual({ measure: "found", harmless: "missed", fatal: "found" });
  // `measure` calls `discard`, so only one of them has a slip.
  const { measure, discard, ...others } = outcomes(ofKind("after-free"));
  expect([measure, discard].sort()).toEqual(["found", undefined]);
  expect(others).toEqual({ borrowed: "found", harmless: "missed", fatal: "found" });
  expect(status).toBe(0);

  const planted = ofKind("twice")[0].scores.bugpath.command.split(" ").at(-1);
  const lines = fs.readFileSync(planted, "utf8").split("\n");
  expect(lines[17]).toBe("  if (never) { vendor_free(handle); vendor_free(handle); }");
  expect(spawnSync("cc", ["-fsyntax-only", planted]).status).toBe(0);
});

test("one slip can be chosen by its name", () => {
  const { slips, labels } = yard.accuracy("--tables", ".", "--row", "notes:twice:fatal");
  expect(slips.cases).toMatchObject([{ kind: "twice", function: "fatal", scores: { bugpath: { outcome: "found" } } }]);
  expect(labels).toBeUndefined();
});

test("a project that does not compile is shown as not analyzed", () => {
  const table = yard.table("whole.tsv", [{ commit, files: "skipped.c" }]);
  const { status, slips, labels } = yard.accuracy("--projects", table, "--labels", "labels.tsv");
  expect(slips.faults[0].fault).toMatch(/cannot preprocess skipped.c/);
  expect(labels[0].labels.map(({ outcome }) => outcome)).toEqual(Array(3).fill("not analyzed"));
  expect(status).toBe(3);
});
