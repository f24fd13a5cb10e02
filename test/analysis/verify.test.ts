import { expect, test } from "vitest";
import { verify } from "../../server/src/analysis/verify";

const placeAt = (line, file = "/a.c") => ({
  file,
  start: { line, column: 1 },
  end: { line, column: 2 },
  caret: { line, column: 1 },
});
const report = (line, message, steps = []) => ({
  checker: "core.X",
  message,
  place: placeAt(line),
  steps: [...steps, [line, message]].map(([at, text]) => ({ place: placeAt(at), message: text })),
  notes: [],
});
const mismatches = (source, reports = [], problems = []) =>
  verify({ file: "/a.c", reports, problems, readText: () => source }).map(({ line, message }) => `${line}: ${message}`);

test.each([
  ["// expected-warning{{is null}}", [report(1, "`p` is null")]],
  ["// expected-warning {{[core.X]}}", [report(1, "any")]],
  ["/* expected-warning@+2{{a}}\n expected-warning@-1{{b}} */", [report(3, "a"), report(1, "b")]],
  [
    "// expected-warning@7{{a}} expected-warning@*{{b}} expected-warning@a.c:9{{c}}",
    [report(7, "a"), report(8, "b"), report(9, "c")],
  ],
  ["// expected-warning 2{{bug}}", [report(1, "bug a"), report(1, "bug b")]],
  ["// expected-warning 1+ {{bug}} expected-warning 0-1{{z}}", [report(1, "bug a"), report(1, "bug b")]],
  ["// expected-warning-re{{a[{{[0-9]{2}}}] is}}", [report(1, "a[12] is out")]],
  ["// expected-warning{{leak}} expected-warning{{leak of p}}", [report(1, "leak of p"), report(1, "leak of q")]],
  ["// expected-note{{set}}\n// expected-warning{{used}}", [report(2, "used", [[1, "set"]])]],
  ["\n// expected-warning{{used}}", [report(2, "used", [[1, "set"]])]],
  ['char *s = "// expected-warning{{x}}"; // expected-no-diagnostics', []],
])("%j is met", (source, reports) => expect(mismatches(source, reports)).toEqual([]));

test("both what is missing and what is unexpected are told", () => {
  expect(mismatches("// expected-warning{{a}}\n// expected-note{{n}}", [report(3, "b", [[1, "step"]])])).toEqual([
    "1: warning expected but not seen: a",
    "1: note seen but not expected: step",
    "2: note expected but not seen: n",
    "3: warning seen but not expected: b [core.X]",
  ]);
  expect(mismatches("// expected-warning 2{{bug}}", [report(1, "bug")])).toEqual([
    "1: warning expected 2 times, seen 1 times: bug",
  ]);
});

test("a problem must be expected too", () => {
  const problems = [{ kind: "syntax", message: "no `;`", range: placeAt(1) }];
  expect(mismatches("// expected-no-diagnostics", [], problems)).toEqual(["1: error seen but not expected: no `;`"]);
  expect(mismatches("// expected-error{{no `;`}}", [], problems)).toEqual([]);
});

test.each(["int x;", "// expected-warning{x}", "// expected-warning@here{{x}}", "// expected-warning-re{{{{(}}}}"])(
  "%j cannot pass",
  (source) => expect(mismatches(source)).toEqual([expect.stringMatching(/malformed|expects anything/)]),
);
