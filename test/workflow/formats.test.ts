import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { progressLine } from "../../server/src/cli/output/progress";
import { PLAIN_TEXT } from "../../server/src/formats/format";
import { PathNames } from "../../server/src/formats/path-names";
import { formatProblems } from "../../server/src/formats/text";
import { readPlist } from "../../server/src/project/results/read-plist";
import { readSarif } from "../../server/src/project/results/read-sarif";
import { division, findingsOf, formatted, missingHeader, placeOf, reportAt, useAfterFree } from "./reports";
import { sarifErrors } from "./sarif-schema";

const ODD_FILE = "/else where/<a>&\u001b[2J#%é\n.c";
const ODD_TEXT = "x = *p; // \u001b]0;title\u0007 \u202e";
const odd = reportAt(placeOf(ODD_FILE, ODD_TEXT, "*p"), {
  message: "]]></string> &amp; \u0000 \ud800 😀",
  hash: "c".repeat(32),
});
const suppressed = { ...division, review: { status: "intentional", reason: "a test", external: true } };
const everything = { reports: [useAfterFree, suppressed, odd], problems: [missingHeader] };

describe("text", () => {
  test("has clang's form, with the macro, the steps and the notes", async () => {
    expect(await formatted("text", { reports: [useAfterFree] })).toMatchInlineSnapshot(`
      "src/main.c:8:20: warning: \`head\` is used after it was freed on line 5 [unix.Malloc]
          8 |   return sum + head->value;
            |                ~~~~^~~~~~~
      src/main.c:8:20: note: reviewed as confirmed: seen in testing
      src/list.c:5:3: note: macro \`RELEASE\` expands to \`free(n)\`
      src/main.c:6:6: note: (1) Assuming \`owned\` is not zero
          6 |   if (owned)
            |      ^~~~~~~
      src/main.c:7:5: note: (2) Calling \`drop\`
          7 |     drop(head);
            |     ^~~~~~~~~~
      src/list.c:5:3: note:   (3) \`n\` is freed
          5 |   RELEASE(n);
            |   ^~~~~~~~~~
      src/main.c:8:20: note: (4) \`head\` is used after it was freed on line 5
          8 |   return sum + head->value;
            |                ~~~~^~~~~~~
      src/main.c:4:23: note: \`head\` is declared here
          4 | int total(struct node *head, int owned) {
            |                       ^~~~~
      src/main.c:8:20: note: fix available: Keep the list
      "
    `);
  });

  test("tells what a problem cost", () => {
    expect(formatProblems(findingsOf(everything), PLAIN_TEXT)).toMatchInlineSnapshot(`
      "src/main.c:1:10: error: \`list.h\` was not found
          1 | #include "list.h"
            |          ^~~~~~~~
      src/main.c:1:10: note: not analyzed because of this: \`count\`
      "
    `);
  });

  test.each([
    [{ locations: "msvc" }, "src/main.c(13,12): warning: "],
    [{ locations: "vi" }, "src/main.c +13:12: warning: "],
    [{ columns: false, absolutePaths: true }, "/project/src/main.c:13: warning: "],
    [{ color: true }, "\u001b[35mwarning:"],
  ])("with %j", async (text, expected) => {
    expect(await formatted("text", { reports: [division], text })).toContain(expected);
  });

  test("prints parseable fix-its", async () => {
    const text = await formatted("text", { reports: [useAfterFree], text: { parseableFixes: true } });
    expect(text).toContain(String.raw`fix-it:"src/main.c":{6:1-8:1}:"\t/* \"\303\251\" */\n"`);
  });

  async function snippetOf(line) {
    const reports = [reportAt(placeOf("/a.c", line, "*p"))];
    const text = await formatted("text", { reports, sources: { "/a.c": line } });
    return text
      .split("\n")
      .slice(1, 3)
      .map((row) => row.slice(8));
  }

  test("keeps the caret under its character after tabs and wide text", async () => {
    expect(await snippetOf('\tf("日本", *p);')).toEqual(['        f("日本", *p);', "                  ^~"]);
  });

  test("shows only the part of a long line that is near the caret", async () => {
    const [text, marks] = await snippetOf(`${"x,".repeat(500_000)}*p${",y".repeat(500)}`);
    expect(text.length).toBeLessThan(300);
    expect(marks.indexOf("^")).toBe(text.indexOf("*p"));
  });

  test("lets no control character reach the terminal", async () => {
    const text = await formatted("text", { reports: [odd], sources: { [ODD_FILE]: ODD_TEXT } });
    const progress = progressLine({ phase: "files", done: 1, total: 2, file: ODD_FILE }, 200);
    expect(text).toContain("<U+001B>]0;title<U+0007> <U+202E>");
    expect(text.split("\n")).toHaveLength(4);
    expect(text.replaceAll("\n", "") + progress).not.toMatch(/\p{Cc}/u);
  });
});

test("JSON is CodeChecker's version 1, with the CWE", async () => {
  const { version, reports } = JSON.parse(await formatted("json", { reports: [useAfterFree], trim: ["/project"] }));
  expect(version).toBe(1);
  expect(reports).toMatchObject([
    {
      file: { id: "/project/src/main.c", path: "src/main.c", original_path: "/project/src/main.c" },
      line: 8,
      column: 20,
      message: useAfterFree.message,
      checker_name: "unix.Malloc",
      severity: "HIGH",
      cwe: 416,
      report_hash: useAfterFree.hash,
      review_status: "confirmed",
      macro_expansions: [{ name: "RELEASE", message: "free(n)", line: 5 }],
    },
  ]);
  expect(reports[0].bug_path_events[2]).toMatchObject({
    file: { path: "src/list.c" },
    range: { start_line: 5, start_col: 3, end_line: 5, end_col: 12 },
  });
});

describe("SARIF", () => {
  test("validates, with flows, fixes, fingerprints, suppressions and problems", async () => {
    const log = JSON.parse(await formatted("sarif", everything));
    expect(sarifErrors(log)).toEqual([]);
    expect(sarifErrors({ ...log, runs: [{}] })).not.toEqual([]);
    const [{ results, invocations }] = log.runs;
    const flow = results[0].codeFlows[0].threadFlows[0].locations;
    expect(flow[2]).toMatchObject({
      nestingLevel: 1,
      location: { physicalLocation: { artifactLocation: { uri: "src/list.c" } } },
    });
    expect(results[0].fixes[0].artifactChanges[0].replacements[0].deletedRegion).toMatchObject({
      startLine: 6,
      endLine: 8,
    });
    expect(Object.values(results[0].partialFingerprints)).toEqual([useAfterFree.hash]);
    expect(results.map((result) => result.suppressions)).toEqual([
      [],
      [{ kind: "external", justification: "a test" }],
      [],
    ]);
    expect(invocations[0].executionSuccessful).toBe(false);
  });

  test("validates with no report, and gives clang's reports a run of their own", async () => {
    expect(sarifErrors(JSON.parse(await formatted("sarif", {})))).toEqual([]);
    const log = JSON.parse(await formatted("sarif", { reports: [division, { ...useAfterFree, analyzer: "clang" }] }));
    expect(log.runs.map((run) => [run.tool.driver.name, run.results.length])).toEqual([
      ["bugpath", 1],
      ["clang", 1],
    ]);
  });
});

test.each([
  ["plist", readPlist],
  ["sarif", readSarif],
])("our %s is read back with nothing lost", async (format, read) => {
  expect(read(await formatted(format, everything), "/result", findingsOf({}).sources)).toMatchObject(everything);
});

test("Python's plist reader, which CodeChecker uses, reads our plist", async () => {
  const script = "import json, plistlib, sys; print(json.dumps(plistlib.loads(sys.stdin.buffer.read())))";
  const { files, diagnostics } = JSON.parse(
    execFileSync("python3", ["-c", script], { input: await formatted("plist", everything) }),
  );
  const events = diagnostics[0].path.filter((piece) => piece.kind === "event");
  expect(events.map(({ location, depth }) => [files[location.file], location.line, depth])).toEqual(
    useAfterFree.steps.map(({ place, depth }) => [place.file, place.caret.line, depth]),
  );
  expect(diagnostics[2].description).toBe("]]></string> &amp; <U+0000> <U+D800> 😀");
});

test("Code Climate has relative paths, and no fingerprint twice", async () => {
  const issues = JSON.parse(await formatted("codeclimate", { reports: [division, division] }));
  expect(issues[0]).toMatchObject({
    severity: "minor",
    fingerprint: division.hash,
    location: { path: "src/main.c", lines: { begin: 13 } },
  });
  expect(issues[1].fingerprint).not.toBe(division.hash);
});

test("Gerrit comments only on changed files, and never approves what was not analyzed", async () => {
  const reviewOf = async (findings) => JSON.parse(await formatted("gerrit", findings));
  const commented = await reviewOf({ reports: [division], gerrit: { changedFiles: ["src/main.c"] } });
  expect(commented.comments["src/main.c"]).toMatchObject([{ range: { start_line: 13 } }]);
  const elsewhere = await reviewOf({ reports: [division], gerrit: { changedFiles: ["ain.c"] } });
  expect([elsewhere.comments, elsewhere.message]).toEqual([{}, expect.stringContaining(division.message)]);
  expect((await reviewOf({})).labels.Verified).toBe(1);
  expect((await reviewOf({ problems: [missingHeader] })).labels.Verified).toBe(-1);
});

test.each([
  [["/a", "/a/b/"], "c/d.c"],
  [["/a/*"], "c/d.c"],
  [["/"], "a/b/c/d.c"],
  [["/a/b/c/d", "/x"], "/a/b/c/d.c"],
])("trimming %j gives %s", (prefixes, expected) => {
  expect(new PathNames("/project", prefixes).trimmed("/a/b/c/d.c")).toBe(expected);
});
