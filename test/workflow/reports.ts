// Reports made by hand, over sources held in memory.
import { PLAIN_TEXT } from "../../server/src/formats/format";
import { render } from "../../server/src/formats/formats";
import { PathNames } from "../../server/src/formats/path-names";
import { SourceTexts } from "../../server/src/support/source-texts";

/** The first `needle` in the text. */
export function placeOf(file, text, needle) {
  const lines = text.split(/\r\n?|\n/);
  const line = lines.findIndex((candidate) => candidate.includes(needle)) + 1;
  if (line === 0) throw new Error(`no ${needle} in ${file}`);
  const start = { line, column: lines[line - 1].indexOf(needle) + 1 };
  return { file, start, end: { line, column: start.column + needle.length }, caret: start };
}

export function reportAt(place, more = {}) {
  const message = more.message ?? "`p` is null here";
  return {
    checker: "core.NullDereference",
    message,
    title: "Null dereference",
    severity: "high",
    cwe: 476,
    place,
    functionName: "f",
    functionLine: 1,
    entryFunction: "f",
    cause: "cause",
    steps: [{ kind: "report", place, message, depth: 0, functionName: "f" }],
    notes: [],
    macros: [],
    ...more,
  };
}

export const SOURCES = {
  "/project/src/main.c": `#include "list.h"

/* Adds up a list, and releases it. */
int total(struct node *head, int owned) {
  int sum = count(head);
  if (owned)
    drop(head);
  return sum + head->value;
}

int scale(int n) {
  int zero = 0;
  return n / zero;
}
`,
  "/project/src/list.c": `#include <stdlib.h>
#define RELEASE(p) free(p)

void drop(struct node *n) {
  RELEASE(n);
}
`,
};

const [MAIN, LIST] = Object.keys(SOURCES);
const at = (file, needle) => placeOf(file, SOURCES[file], needle);
const message = "`head` is used after it was freed on line 5";
const use = { ...at(MAIN, "head->value"), caret: at(MAIN, "->").caret };

/** With something in every field. */
export const useAfterFree = reportAt(use, {
  checker: "unix.Malloc",
  message,
  title: "Use after free",
  cwe: 416,
  functionName: "total",
  functionLine: 4,
  entryFunction: "total",
  hash: "a".repeat(32),
  review: { status: "confirmed", reason: "seen in testing" },
  steps: [
    {
      kind: "assumption",
      place: at(MAIN, "(owned)"),
      message: "Assuming `owned` is not zero",
      depth: 0,
      functionName: "total",
    },
    { kind: "call", place: at(MAIN, "drop(head)"), message: "Calling `drop`", depth: 0, functionName: "total" },
    {
      kind: "event",
      place: at(LIST, "RELEASE(n)"),
      message: "`n` is freed",
      depth: 1,
      functionName: "drop",
      values: [["n", "head"]],
    },
    { kind: "report", place: use, message, depth: 0, functionName: "total" },
  ],
  notes: [{ place: at(MAIN, "*head"), message: "`head` is declared here" }],
  macros: [{ place: at(LIST, "RELEASE(n)"), name: "RELEASE", expansion: "free(n)" }],
  fix: {
    title: "Keep the list",
    edits: [
      { range: { file: MAIN, start: { line: 6, column: 1 }, end: { line: 8, column: 1 } }, text: '\t/* "é" */\n' },
    ],
  },
});

export const division = reportAt(at(MAIN, "/ zero"), {
  checker: "core.DivideZero",
  message: "Division by `zero`, which is 0 here",
  title: "Division by zero",
  severity: "medium",
  cwe: 369,
  hash: "b".repeat(32),
  review: { status: "unreviewed", reason: "" },
});

export const missingHeader = {
  kind: "missing-header",
  message: "`list.h` was not found",
  range: { file: MAIN, start: { line: 1, column: 10 }, end: { line: 1, column: 18 } },
  skipped: ["count"],
};

export function findingsOf({ reports = [], problems = [], sources = SOURCES, trim = [] }) {
  return {
    reports,
    problems,
    sources: new SourceTexts((file) => sources[file]),
    paths: new PathNames("/project", trim),
  };
}

export function formatted(format, { text, gerrit, ...findings }) {
  return render(format, findingsOf(findings), { text: { ...PLAIN_TEXT, ...text }, gerrit });
}
