// What the C files cannot state: CWE numbers, notes and repairs.
import { expect, test } from "vitest";
import { analyzeCode } from "../../../server/src/index";

const only = async (source, checks = []) => {
  const { reports } = await analyzeCode(source, { checks: ["-deadcode", ...checks] });
  expect(reports).toHaveLength(1);
  return reports[0];
};

test.each([
  [121, "char a[2]; a[2] = 0;"],
  [122, "char *a = malloc(2); if (a) a[2] = 0; free(a);"],
  [124, "char a[2]; a[-1] = 0;"],
  [126, "char a[2] = {0}; n = a[2];"],
  [127, "char a[2] = {0}; n = a[-1];"],
  [787, "static char a[2]; a[2] = 0;"],
  [125, "static char a[2]; n = a[2];"],
])("an access out of bounds has CWE %i", async (cwe, body) => {
  expect((await only(`#include <stdlib.h>\nint n;\nvoid f(void) { ${body} }`)).cwe).toBe(cwe);
});

test.each([
  ["null", "long f(int *p) { if (p) return 0; return *p; }"],
  ["zero", "long f(int p) { if (p) return 0; return 1 / p; }"],
])("the repair is a guard against %s", async (against, source) => {
  expect((await only(source)).repair).toMatchObject({
    kind: "guard",
    subject: "p",
    against,
    returns: { kind: "signed" },
  });
});

test("each unset field has a note", async () => {
  const source = "struct s { int a, b, c; };\nvoid s_init(struct s *s) { s->b = 0; }";
  const { notes } = await only(source, ["optin.core.UninitializedObject"]);
  expect(notes.map(({ message }) => message)).toEqual(["`a` is not set", "`c` is not set"]);
});
