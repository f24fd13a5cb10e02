// Each report of release 0.1.0 still answers to the hash that it had then. It may move or be reworded, and more may come.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { fixture, readFixture, TARGET, workspace } from "./workspace";

const DEFAULT_KIND = "context-sensitive";
/** These two are digests of the steps too. */
const KINDS_WITH_STEPS = ["diagnostic-message", "path-sensitive"];

const { home, root, write, output, reports } = workspace("project");
const NEW_FILE = write("new/added.c", "int added_later(int n) { return n / 0; }\n");

const here = (text) => text.replace(/(?<=["> ]|file:\/\/)\/project\b/g, root);
const storedReports = (kind) => JSON.parse(here(readFixture(`stored/${kind}.json.gz`))).reports;
const baselineOf = (kind) => fixture(`stored/${kind}.baseline`);
const hashesIn = (text) => text.split("\n").filter(Boolean);
const placeOf = (report) => `${path.relative(root, report.file.path)}:${report.line}:${report.column}`;
const told = (report) => `${placeOf(report)}: ${report.message} [${report.checker_name}] ${report.report_hash}`;
const resultsOf = (kind) => path.join(home, `${kind}.sarif`);
const analysis = (kind) => [".", "-j1", ...(kind === DEFAULT_KIND ? [] : ["--report-hash", kind]), ...TARGET];

/** A path through a callee may be told anew, and a digest of its steps then has to change. */
function isRetold(old, today) {
  const steps = (report) => JSON.stringify(report.bug_path_events.map(({ message, range }) => [message, range]));
  const isSameBug = (report) => report.checker_name === old.checker_name && report.file.path === old.file.path;
  const entersCallee = old.bug_path_events.some(({ message }) => message.startsWith("Calling "));
  return entersCallee && !today.some((report) => isSameBug(report) && steps(report) === steps(old));
}

describe.each([DEFAULT_KIND, "context-free-v2", ...KINDS_WITH_STEPS])("%s hashes", (kind) => {
  let added;
  beforeAll(() => {
    // SARIF, as it is read much faster than a result folder.
    output("check", "--format", "sarif", "-o", resultsOf(kind), ...analysis(kind));
    added = reports("diff", baselineOf(kind), resultsOf(kind), "--new");
  });

  test("diff calls none of them resolved", () => {
    const resolved = hashesIn(output("diff", baselineOf(kind), resultsOf(kind), "--resolved", "-e", "baseline"));
    const lost = storedReports(kind).filter((report) => resolved.includes(report.report_hash));
    const today = lost.length > 0 && KINDS_WITH_STEPS.includes(kind) ? reports("parse", resultsOf(kind)) : undefined;
    expect(lost.filter((report) => !(today && isRetold(report, today))).map(told)).toEqual([]);
  });

  test("the baseline hides all but the new reports", () => {
    const shown = reports("check", "--baseline", baselineOf(kind), ...analysis(kind));
    expect(shown.map(told)).toEqual(added.map(told));
    expect(shown.map((report) => report.file.path)).toContain(NEW_FILE);
  });

  test("a review-status file that names them hides all but the new reports", () => {
    const rules = hashesIn(readFixture(`stored/${kind}.baseline`)).map((hash) => ({
      filters: { report_hash: hash.slice(0, 12) },
      actions: { review_status: "intentional" },
    }));
    const file = write(`../${kind}.yaml`, JSON.stringify({ $version: 1, rules }));
    expect(reports("check", "--review-status-config", file, ...analysis(kind)).map(told)).toEqual(added.map(told));
  });
});

test("context-free hashes are those of context-free-v2", () => {
  const shown = (kind) => reports("check", "--baseline", baselineOf(kind), ...analysis(kind)).map(told);
  expect(shown("context-free")).toEqual(shown("context-free-v2"));
});

describe("what the release stored", () => {
  const [oldResults, oldCalls, newCalls] = ["results", "old-calls", "new-calls"].map((name) => path.join(home, name));
  const old = storedReports(DEFAULT_KIND);
  const asPrinted = (report) => ({ ...report, analyzer_result_file_path: null });
  beforeAll(() => {
    execFileSync("tar", ["-xzf", fixture("stored/results.tar.gz"), "-C", home]);
    for (const file of fs.readdirSync(oldResults).map((name) => path.join(oldResults, name))) {
      fs.writeFileSync(file, here(fs.readFileSync(file, "utf8")));
    }
    // A part of it serves where it is read again and again.
    const isOfCalls = (file) => !file.endsWith(".plist") || fs.readFileSync(file, "utf8").includes(`${root}/calls/`);
    fs.cpSync(oldResults, oldCalls, { recursive: true, filter: isOfCalls });
  });

  test("holds a report of every checker", () => {
    const reported = new Set(old.map((report) => report.checker_name));
    const silent = JSON.parse(readFixture("stored/checkers.json.gz")).filter(({ name }) => !reported.has(name));
    // That one only lets others report, and the debugging aids describe the engine.
    expect(silent.map(({ name }) => name).filter((name) => !name.startsWith("debug."))).toEqual([
      "optin.taint.TaintPropagation",
    ]);
  });

  test("the result folder opens, and prints every key of the release's JSON report", () => {
    expect(reports("parse", oldResults).map(asPrinted)).toMatchObject(old);
  });

  test("the SARIF file opens", () => {
    const file = write("reports.sarif", here(readFixture("stored/reports.sarif.gz")));
    expect(reports("parse", file).map(told)).toEqual(old.map(told));
  });

  test("diff calls the reports of a result folder unresolved", () => {
    output("analyze", "calls", "new", "-o", newCalls, "-j1", ...TARGET);
    expect(reports("diff", oldCalls, newCalls, "--resolved").map(told)).toEqual([]);
    const checkers = (all) => new Set(all.map((report) => report.checker_name));
    const unresolved = reports("diff", oldCalls, newCalls, "--unresolved");
    expect(checkers(unresolved)).toEqual(checkers(old.filter((report) => placeOf(report).startsWith("calls"))));
    expect(unresolved.map((report) => report.file.path)).not.toContain(NEW_FILE);
  });

  test("a result folder serves as a baseline", () => {
    const shown = (baseline) => reports("check", "calls", "new", "--baseline", baseline, "-j1", ...TARGET).map(told);
    expect(shown(oldCalls)).toEqual(shown(baselineOf(DEFAULT_KIND)));
  });

  test("each kind of rule in a review-status file applies", () => {
    const statuses = "false_positive,intentional,confirmed,suppress";
    const rules = ["--review-status-config", fixture("stored/review_status.yaml"), "--review-status", statuses];
    const reviewed = reports("check", ...rules, ...analysis(DEFAULT_KIND));
    expect(reviewed.map((report) => `${path.basename(report.file.path)} ${report.review_status}`)).toEqual(
      expect.arrayContaining([
        "large-callee.c false_positive",
        "core.DivideZero.c intentional",
        "deadcode.DeadStores.c confirmed",
        "layout.c false_positive",
      ]),
    );
  });
});
