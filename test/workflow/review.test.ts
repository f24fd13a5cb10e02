import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { review } from "../../server/src/project/results/review";
import { mergeProblems, mergeReports } from "../../server/src/reports/identity/merge";
import { wildcardMatcher } from "../../server/src/support/wildcard";
import { missingHeader, placeOf, reportAt, useAfterFree } from "./reports";

const FILE = "/project/a.c";
const RULES = "/project/review.yaml";

/** Reviews a report at the `*p` of the text. */
async function reviewed(text, { hash = "context-sensitive", rules, marks, file = FILE, ...more } = {}) {
  const settings = { reportHash: hash, reviewStatusFile: rules === undefined ? "" : RULES };
  const readText = (name) => (name === RULES ? (rules ?? undefined) : text);
  const { reports, problems } = await review([reportAt(placeOf(file, text, "*p"), more)], settings, readText, marks);
  const told = problems.map(({ kind, range, message }) => `${kind} ${range.start.line}: ${message}`);
  return { ...reports[0].review, hash: reports[0].hash, problems: told };
}

describe("review comments", () => {
  test.each([
    ["// codechecker_suppress [all] why\n*p;", "false_positive", "why"],
    ["// codechecker_false_positive [unix.Malloc, core.NullDereference] why\n*p;", "false_positive", "why"],
    ["//codechecker_intentional[NullDeref]\n*p;", "intentional", ""],
    ["// codechecker_confirmed [core, core.Null] one\r\n// two\r\n*p;", "confirmed", "one two"],
    ["/*\n * codechecker_intentional [unix,\n *   core] one\n\n * two\n */\n*p;", "intentional", "one two"],
    ["/* codechecker_confirmed [core] a */\n// codechecker_suppress [unix] b\n*p;", "confirmed", "a"],
    ["// codechecker_suppress [unix.Malloc] why\n*p;", "unreviewed", ""],
    ["// codechecker_suppress [all] why\n\n*p;", "unreviewed", ""],
    ["f(); // codechecker_suppress [all] why\n*p;", "unreviewed", ""],
    ['puts("\\\n// codechecker_suppress [all]");\n*p;', "unreviewed", ""],
  ])("%j is %s", async (text, status, reason) => {
    expect(await reviewed(text)).toMatchObject({ status, reason, problems: [] });
  });

  test("two for one checker are an error, and hide nothing", async () => {
    const result = await reviewed("// codechecker_suppress [all] a\n// codechecker_confirmed [core] b\n*p; // NOLINT");
    expect(result).toMatchObject({
      status: "unreviewed",
      problems: [expect.stringMatching(/^syntax 2: .*lines 1 and 2/)],
    });
  });

  test.each(["codechecker_supress [all]", "codechecker_suppress all", "codechecker_suppress []"])(
    "%s is told to be misspelled",
    async (comment) => {
      const expected = { status: "unreviewed", problems: [expect.stringMatching(/^warning 1: .*misspelled/)] };
      expect(await reviewed(`// ${comment}\n*p;`)).toMatchObject(expected);
    },
  );
});

describe("NOLINT, pragmas and attributes", () => {
  const ignored = '#pragma bugpath diagnostic ignored "core"\n';
  const [push, pop] = ["#pragma bugpath diagnostic push\n", "#pragma bugpath diagnostic pop\n"];
  test.each([
    ["*p; // NOLINT", true],
    ["*p = 1'000; /* NOLINT(misc-x, clang-analyzer-core.NullDereference) */", true],
    ["// NOLINTNEXTLINE(clang-analyzer-*)\n*p;", true],
    ["// NOLINTNEXTLINE(clang-*)\n*p;", true],
    ["// NOLINTBEGIN(clang-analyzer-core.*)\n\n*p;\n// NOLINTEND(clang-analyzer-core.*)", true],
    [`${push}${ignored}${push}${pop}*p;\n${pop}`, true],
    ["*p; // NOLINT(clang-analyzer-unix.Malloc)", false],
    ["*p; // NOLINT(*, -clang-analyzer-core.*)", false],
    ["*p; // NOLINT()", false],
    ["*p; // NOLINTNEXTLINE", false],
    ['*p = "// NOLINT";', false],
    [`${push}${ignored}${pop}*p;`, false],
  ])("%j suppresses: %s", async (text, suppressed) => {
    expect(await reviewed(text)).toMatchObject({ status: suppressed ? "suppress" : "unreviewed", problems: [] });
  });

  test("an unclosed NOLINTBEGIN is told, and hides nothing", async () => {
    expect(await reviewed("// NOLINTBEGIN\n*p;")).toMatchObject({
      status: "unreviewed",
      problems: [expect.stringContaining("no NOLINTEND")],
    });
  });

  test("where the preprocessor has read the file, its regions count and the text does not", async () => {
    const region = { file: FILE, firstLine: 1, lastLine: 1, checker: "core.NullDereference" };
    expect((await reviewed(`#if 0\n${ignored}#endif\n*p;`, { marks: { preprocessed: [FILE] } })).status).toBe(
      "unreviewed",
    );
    expect((await reviewed("*p;", { marks: { preprocessed: [FILE], ignoredRegions: [region] } })).status).toBe(
      "suppress",
    );
  });

  test("an attribute on an allocation covers its leak, and no other bug", async () => {
    const text = "q = malloc(1);\n*p;";
    const place = placeOf(FILE, text, "q = malloc(1);");
    const options = { marks: { suppressed: [place] }, steps: [{ kind: "event", place, message: "" }] };
    expect((await reviewed(text, { ...options, cwe: 401 })).status).toBe("suppress");
    expect((await reviewed(text, { ...options, cwe: 416 })).status).toBe("unreviewed");
  });
});

describe("the review-status file", () => {
  const rule = (filters, status = "intentional") =>
    `  - filters: {${filters}}\n    actions: {review_status: ${status}, reason: why}\n`;
  const file = (...rules) => `$version: 1\nrules:\n${rules.join("")}`;

  test("the first rule whose filters all match decides, unless the source does", async () => {
    const { hash } = await reviewed("*p;");
    const rules = file(
      rule('filepath: "*/a.c", checker_name: unix.Malloc', "confirmed"),
      rule(`filepath: "a.?", report_hash: ${hash.slice(0, 6)}`),
      rule("checker_name: core.NullDereference", "suppress"),
    );
    expect(await reviewed("*p;", { rules })).toMatchObject({ status: "intentional", reason: "why", problems: [] });
    expect((await reviewed("*p = 1;", { rules })).status).toBe("false_positive");
    expect((await reviewed("// codechecker_confirmed [all]\n*p;", { rules })).status).toBe("confirmed");
  });

  test.each([
    [file(rule("checker: x")), /^syntax 3: .*checker/],
    [file(rule("")), /^syntax 3: .*filepath/],
    [file(rule("filepath: x", "fine")), /^syntax 4: .*review_status.*false_positive/],
    ["$version: 2\nrules: []", /^syntax 1: .*version/],
    ["$version: 1\nrules:\n  - a: b\n c: d", /^syntax 4: /],
    ["rules: *missing", /^syntax 1: .*alias/i],
    [null, /^unreadable/],
  ])("%j is an error at its line", async (rules, expected) => {
    expect((await reviewed("*p;", { rules })).problems).toContainEqual(expect.stringMatching(expected));
  });

  test("a wrong rule does not cost the others", async () => {
    const rules = file(rule("nope: x"), rule('filepath: "*"'));
    expect((await reviewed("*p;", { rules })).status).toBe("intentional");
  });
});

describe("hashes", () => {
  const md5 = (text) => createHash("md5").update(text).digest("hex");
  const hashOf = async (text, options) => (await reviewed(text, options)).hash;

  test("follow CodeChecker's definitions", async () => {
    const text = "\tint x = *p + 1;";
    const contextFree = "a.c|||`p` is null here|||intx=*p+1;|||6|||6";
    expect(await hashOf(text, { hash: "context-free-v2" })).toBe(md5(contextFree));
    expect(await hashOf(text, { hash: "diagnostic-message" })).toBe(md5(`${contextFree}|||\`p\` is null here`));
  });

  test.each(["context-sensitive", "context-free-v2", "diagnostic-message"])(
    "%s survives moved lines, indentation and folders",
    async (hash) => {
      const before = await hashOf("x = *p;", { hash, message: "`p` was freed on line 3" });
      expect(await hashOf("\n\n    x =  *p;", { hash, message: "`p` was freed on line 15", file: "/other/a.c" })).toBe(
        before,
      );
      expect(await hashOf("y = *p;", { hash, message: "`p` was freed on line 3" })).not.toBe(before);
    },
  );

  test("the default tells functions and variables apart, and outlives a rewording", async () => {
    const hash = await hashOf("*p;");
    expect(await hashOf("*p;", { functionName: "g" })).not.toBe(hash);
    expect(await hashOf("*p;", { message: "`q` is null here" })).not.toBe(hash);
    expect(await hashOf("*p;", { message: "Null `p` is read" })).toBe(hash);
  });
});

test("merging keeps the shortest path of a bug and all that a fault cost, in any order", () => {
  const short = { ...useAfterFree, steps: useAfterFree.steps.slice(2) };
  expect(mergeReports([useAfterFree, short])).toEqual([short]);
  expect(mergeReports([short, useAfterFree])).toEqual([short]);
  expect(mergeProblems([missingHeader, { ...missingHeader, skipped: ["add"] }])).toEqual([
    { ...missingHeader, skipped: ["add", "count"] },
  ]);
});

test.each([
  ["*/a/*.c", "/x/y/a/b/c.c", true],
  ["*a*1", "a11", true],
  ["*a*1*", "a2", false],
  ["[!a-c]?.c", "d1.c", true],
  ["[!a-c]?.c", "b1.c", false],
  ["a+(b).c[", "a+(b).c[", true],
  ["[z-a]", "b", false],
  [`${"*a".repeat(30)}*b`, "a".repeat(200), false],
])("the glob %s on %s is %s", (glob, text, expected) => {
  expect(wildcardMatcher(glob)(text)).toBe(expected);
});
