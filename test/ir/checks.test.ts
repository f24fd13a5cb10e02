// What the comments of test/cases cannot expect: repairs, and the output of the debug checkers.
import { expect, test } from "vitest";
import { analyzeText } from "../../server/src/analysis/analyze-code";

const run = (check, source) => analyzeText(source, { file: "a.c", checks: ["-default", check] }, undefined);

test.each([
  ["security.NonLiteralFormat", "printf(s + 1);", 'printf("%s", s + 1);'],
  ["security.NonLiteralFormat", "printf((s));", undefined],
  ["unix.MallocSizeof", "long *p = malloc(n * sizeof(int));", "long *p = malloc(n * sizeof(long));"],
  ["unix.MallocSizeof", "int *p = malloc(n * sizeof(long));", undefined],
  ["unix.cstring.BadSizeArg", "strncat(a, s, sizeof a);", "strncat(a, s, sizeof(a) - strlen(a) - 1);"],
  ["unix.cstring.BadSizeArg", "strncat(s, a, sizeof s);", undefined],
  ["security.insecureAPI.bcopy", "bcopy(s, a + 1, (n));", "memmove(a + 1, s, n);"],
  ["security.insecureAPI.bzero", "bzero(a, sizeof a);", "memset(a, 0, sizeof a);"],
  ["security.insecureAPI.bzero", "bzero(BOTH);", undefined],
])("%s repairs %s as %s", async (check, line, repaired) => {
  const headers = ["stdio", "stdlib", "string", "strings"].map((name) => `#include <${name}.h>\n`).join("");
  const { reports } = await run(check, `${headers}#define BOTH a, n\nchar a[8];\nvoid f(char *s, int n) {\n${line}\n}`);
  expect(reports).toHaveLength(1);
  const { at, text } = reports[0].repair ?? {};
  expect(at && line.slice(0, at.start.column - 1) + text + line.slice(at.end.column - 1)).toBe(repaired);
});

const SOURCE = `
int twice(int);
int sum(int n) {
  int total = 0;
  while (n > 0) total += twice(n) + (n-- & 1 ? 1 : 2);
  return total;
}`;

test.each(["DumpCFG", "ViewCFG", "DumpCallGraph", "ViewCallGraph", "DumpDominators", "DumpLiveVars", "DumpLiveStmts"])(
  "debug.%s",
  async (name) => {
    const { debug } = await run(`debug.${name}`, SOURCE);
    expect(debug.map(({ text, fileName }) => `${fileName ?? "standard error"}\n${text}`).join("")).toMatchSnapshot();
  },
);
