import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { afterAll, expect, test } from "vitest";
import { quarterOf } from "../bench/accuracy/fixed-bugs.mjs";
import { functionsIn } from "../bench/accuracy/functions.mjs";
import { versionOf } from "../bench/accuracy/programs.mjs";
import { readFixedBugs } from "../bench/accuracy/tables.mjs";
import { openYard, outcomes } from "./yard";

const source = (release) => `#include <stdlib.h>
#include "config.h"
void drop(char *text);
int keep(int wide) {
  char *text = malloc(WIDTH);
  if (wide) { ${release} return 1; }
  free(text);
  return 0;
}
void stays(void) { char *text = malloc(1); if (text) *text = 0; }
int sound(int wide) { return wide; }
void elsewhere(char *text) { drop(text); ${release ? "" : "*text = 0;"} }
`;

const yard = openYard();
afterAll(yard.remove);
yard.commit({ "notes.c": source(""), "drop.c": "#include <stdlib.h>\nvoid drop(char *text) { free(text); }\n" });
const fix = yard.commit({ "notes.c": source("free(text);") });
const row = (name, kind, more = {}) => ({
  ...{ fix, file: "notes.c", function: name, kind, line: 1 },
  ...{ other_files: "drop.c", empty_files: "config.h", flags: "-DWIDTH=8", ...more },
});
const rows = [row("keep", "leak"), row("stays", "leak"), row("sound", "leak"), row("elsewhere", "twice")];
const table = yard.table("fixed-bugs.tsv", rows);

test("a bug is found if its function has more reports of its kind before the fix than after", () => {
  const { status, stdout, fixed } = yard.accuracy("--tables", ".");
  expect(outcomes(fixed.cases)).toEqual({ keep: "found", stays: "missed", sound: "missed", elsewhere: "found" });
  expect(stdout).toMatch(/\| leak +\| +3 \| +1 \(33%\) \|/);
  expect(stdout).toMatch(/\| notes +\| +4 \| +2 \(50%\) \|/);
  expect(status).toBe(0);

  const command = /leak in stays.*the fix has as many reports\n.*\n +(.*)/.exec(stdout)[1];
  expect(spawnSync("sh", ["-c", `${command} --no-cache`], { encoding: "utf8" }).stdout).toMatch(/notes.c:10:.*leaked/);
});

test("a report of another kind does not count", () => {
  const { fixed } = yard.accuracy("--fixed", yard.table("kind.tsv", [row("keep", "null")]));
  expect(outcomes(fixed.cases)).toEqual({ keep: "missed" });
});

test("a build analyzes a tree once, and the fix only if the parent has a report", () => {
  const counted = yard.buildWith("counted");
  const runs = () => fs.readFileSync(yard.at("runs"), "utf8").match(/-(parent|fix)-/g);
  fs.rmSync(yard.at("runs"), { force: true });
  yard.accuracy("--fixed", table, "--bugpath", counted, "--row", "sound");
  expect(runs()).toEqual(["-parent-"]);
  const { tools } = yard.accuracy("--fixed", table, "--bugpath", counted);
  fs.rmSync(counted, { recursive: true });
  expect(yard.accuracy("--fixed", table, "--bugpath", tools.bugpath).fixed.total.tools.bugpath.found).toBe(2);
  expect(runs()).toEqual(["-parent-", "-fix-"]);
});

test("what is gained and lost since another build", () => {
  const weaker = yard.buildWith("weaker", "--no-ctu");
  const gain = yard.accuracy("--fixed", table, "--against", weaker);
  expect(gain.stdout).toMatch(/Gained \(1\):\n.* twice in elsewhere.*\n\nAgainst the other build: 1 gained, 0 lost/);
  expect(gain.status).toBe(2);
  const loss = yard.accuracy("--fixed", table, "--bugpath", weaker, "--against", gain.tools.bugpath);
  expect(loss.stdout).toMatch(/Lost \(1\):\n.* twice in elsewhere/);
  expect(yard.accuracy("--fixed", table, "--against", weaker, "--kind", "leak").status).toBe(0);
});

test("a row that was not analyzed is no miss", () => {
  const faulty = [
    row("keep", "leak", { flags: "" }),
    row("stays", "leak", { repository: "acme/absent" }),
    row("sound", "leak", { fix: "f".repeat(40) }),
    row("elsewhere", "leak", { other_files: "absent.c" }),
    row("absent", "leak"),
  ];
  const { status, fixed } = yard.accuracy("--fixed", yard.table("faulty.tsv", faulty));
  expect(fixed.total.tools.bugpath).toEqual({ found: 0, notAnalyzed: 5 });
  expect(fixed.cases.map(({ scores }) => scores.bugpath.why)).toEqual(
    [/WIDTH/, /no repository acme\/absent/, /cannot read f+\^/, /has no absent.c/, /does not define absent/].map(
      (pattern) => expect.stringMatching(pattern),
    ),
  );
  expect(status).toBe(3);
});

test.runIf(versionOf("dpkg-query"))("missing packages are named", () => {
  const needy = yard.table("needy.tsv", [row("keep", "leak", { packages: "dpkg libabsent-dev" })]);
  const { stderr, fixed } = yard.accuracy("--fixed", needy);
  expect(stderr).toContain("apt-get install libabsent-dev\n");
  expect(fixed.cases[0].scores.bugpath).toEqual({ outcome: "not analyzed", why: "it needs libabsent-dev" });
});

test.each(["acme+notes/repo", "notes.git"])("a bare repository is found as %s", (layout) => {
  const folder = `mirror-${layout.length}`;
  yard.git("clone", "--bare", ".", yard.at(`${folder}/${layout}`));
  // The flags make it a tree that is not kept yet.
  const own = yard.table("layout.tsv", [row("sound", "leak", { flags: `-DWIDTH=${layout.length}0` })]);
  expect(outcomes(yard.accuracy("--fixed", own, "--repos", folder).fixed.cases)).toEqual({ sound: "missed" });
});

test("the quarter that is set aside is only counted", () => {
  const shown = yard.accuracy("--fixed", table, "--show-aside").fixed.cases.filter(({ isAside }) => isAside);
  expect(shown).toHaveLength(1);
  const { stdout, fixed } = yard.accuracy("--fixed", table, "--aside");
  expect(fixed.aside.cases).toBe(1);
  expect(stdout).toMatch(/\| set aside \| +1 \|/);
  expect(fixed.cases.map((each) => each.function)).not.toContain(shown[0].function);
  expect(stdout).not.toContain(`in ${shown[0].function}`);
});

test("the quarter is seeded, and takes a quarter of each kind", () => {
  const many = Array.from({ length: 40 }, (_, at) => ({ fix: `${at}`, kind: at < 32 ? "leak" : "null" }));
  expect([...quarterOf(many, "1")].filter(({ kind }) => kind === "null")).toHaveLength(2);
  expect(quarterOf(many, "1").size).toBe(10);
  expect(quarterOf(many.toReversed(), "1")).toEqual(quarterOf(many, "1"));
  expect(quarterOf(many, "2")).not.toEqual(quarterOf(many, "1"));
});

test.for(["clang-22", "gcc", "cppcheck"])("%s is scored too, file by file", (command, { skip }) => {
  if (!versionOf(command)) skip();
  const peer = command.replace("-22", "");
  const { fixed } = yard.accuracy("--fixed", table, "--peers", peer);
  expect(outcomes(fixed.cases, peer)).toEqual({ keep: "found", stays: "missed", sound: "missed", elsewhere: "missed" });
});

test.each([
  [["--fixed", "absent.tsv"], "absent.tsv is not a file"],
  [["--fixed", yard.table("columns.tsv", [{ fix }])], "lacks the columns file, function, kind, line"],
  [["--fixed", yard.table("kinds.tsv", [row("keep", "race")])], "kinds.tsv:2: the kind `race`"],
  [["--fixed", table, "--project", "other"], "no project `other`"],
  [["--fixed", table, "--row", "sound,suond"], "none of the chosen rows is `suond`"],
  [["--fixed", table, "--without", "notes"], "nothing is chosen"],
  [["--fixed", table, "--measure", "slips"], "needs --projects"],
  [["--fixed", table, "--bugpath", "repos"], "not a built checkout"],
  [["--fixed", table, "--peers", "gcc", "--gcc", "./absent"], "cannot run ./absent"],
])("wrong use %# gets a clear error", (words, message) => {
  const { status, stderr } = yard.accuracy(...words);
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});

test("flags are split as a shell splits them", () => {
  const quoted = yard.table("flags.tsv", [row("keep", "leak", { flags: String.raw`-DA=\"0\" '-DB="x y"' -DC=` })]);
  expect(readFixedBugs(quoted)[0].flags).toEqual(['-DA="0"', '-DB="x y"', "-DC="]);
});

test("functions are found through conditionals, old-style parameters and misleading braces", () => {
  const text = `static struct pair { int a; } table[] = { { 1 } };
EXPORT(int) __attribute__((cold)) first(int (*each)(int)) {
#if A
  if (a) { /* } */
#else
  if (b) { puts("}");
#endif
  }
}
#define OPEN {
int second(a, b) int a; char *b;
{ return '{'; }
void (*third(int signal))(int) { return 0; }`;
  const found = functionsIn(text).map(({ name, first, last }) => `${name} ${first}-${last}`);
  expect(found).toEqual(["first 2-9", "second 11-12", "third 13-13"]);
});
