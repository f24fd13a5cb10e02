// After any edits, what is kept and what is computed anew add up to the result of a cold run, on any number of threads.
// A longer run: SEED=7 EDITS=2000 npx vitest run test/project/incremental --testTimeout 0
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { project } from "./harness";

/** Each edit picks another text for one of these. */
const CHOICES = {
  macro: ["1", "0", "(2 - 2)", "limit"],
  fields: ["char tag[4]; int *data;", "int *data; char tag[2];", "char tag[8];\n  int *data;"],
  integer: ["int", "unsigned char", "long"],
  inline: ["return *p;", "return p ? *p : 0;", "free(p); return 0;"],
  attribute: ["", "__attribute__((noreturn))"],
  headerGap: ["", "/* moved */\n\n"],
  include: ["", "#include <string.h>\n", "#undef BY\n#define BY 0\n"],
  gap: ["", "\n\n", "static int added(void) { return 7; }\n"],
  leaf: [
    "return BY;",
    "return flag;",
    "return 256;",
    "return  BY ;",
    "return 1 +;",
    "static int calls; return calls++;",
  ],
  middle: ["return leaf();", "return leaf() - 1;", "if (leaf()) stop(); return 0;"],
  deep: ["", "free(p);", "*p = 1;", "stop();"],
  writer: ["", "flag = 1;", "limit = 2;"],
  suppression: ["", "// NOLINT", "/* remark */"],
  otherGap: ["", "\n"],
  release: ["free(p);", "", "if (limit) free(p);", "static int *kept; kept = p;"],
  global: ["int limit;", "int limit = 3;", ""],
  twin: ["", "void release(int *p) {}", "void set(void) { limit = 1; }"],
  settings: [
    "",
    "checks: [sensitive]",
    "checks: [-unix]",
    "extraFlags: [-DTWICE]",
    "crossFile: false",
    "analyzerConfig: {max-inline-depth: 0}",
  ],
};

const filesOf = (text) => ({
  ".bugpath.yaml": text.settings,
  "shared.h": `${text.headerGap}void *malloc(__SIZE_TYPE__);
void free(void *);
#define BY ${text.macro}
typedef ${text.integer} number;
struct box { ${text.fields} };
extern int limit;
void release(int *p);
${text.attribute} void stop(void);
static inline int peek(int *p) { ${text.inline} }
`,
  "a.c": `#include "shared.h"
${text.include}static int flag;
${text.gap}static number leaf(void) { ${text.leaf} }
static int middle(void) { ${text.middle} }
int divide(int n) {
  return n / middle(); ${text.suppression}
}
void write(void) { ${text.writer} }
static void deepest(int *p) { ${text.deep} }
static void recurse(int *p, int n) { if (n) recurse(p, n - 1); else deepest(p); }
int through(int n) { int *p = malloc(4); if (!p) return 0; recurse(p, n); free(p); return 1; }
int nothing(void) { return peek(0); }
void fill(void) { struct box box; for (int i = 0; i < 4; i++) box.tag[i] = 0; }
int use(int *p) {
  release(p);
#ifdef TWICE
  release(p);
#endif
  return *p;
}
`,
  "b.c": `#include "shared.h"
${text.otherGap}${text.global}
void release(int *p) { ${text.release} }
int share(int n) { return n / limit; }
`,
  "c.c": `#include "shared.h"\n${text.twin}\nvoid lose(void) { release(malloc(4)); }\n`,
});

const edit = fc
  .constantFrom(...Object.keys(CHOICES))
  .chain((name) => fc.tuple(fc.constant(name), fc.constantFrom(...CHOICES[name])));
const essence = (results) =>
  results.map(({ reports, problems, analyzed, skipped }) => ({ reports, problems, analyzed, skipped }));

test("an incremental result equals a cold one, for any -j", async () => {
  const text = Object.fromEntries(Object.entries(CHOICES).map(([name, [first]]) => [name, first]));
  const box = project(filesOf(text));
  // Each cold run would ask the compiler again.
  vi.stubEnv("PATH", "");
  const sources = ["a.c", "b.c", "c.c"].map(box.at);
  const editors = [1, 3].map((jobs) => box.open({ jobs, cache: false }));
  const results = new Set();
  const edits = fc.sample(edit, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.EDITS ?? 48) });
  for (const [index, [name, choice]] of edits.entries()) {
    text[name] = choice;
    for (const [file, content] of Object.entries(filesOf(text)))
      if (box.read(file) !== content) box.write(file, content);
    const cold = essence(await box.analyze({ cache: false }));
    const when = `after edit ${index}, of ${name}`;
    expect(essence(await box.analyze()), `from disk ${when}`).toEqual(cold);
    for (const editor of editors) {
      // A request for one file makes the workspace keep its functions in memory.
      const each = await Promise.all(sources.map((file) => editor.analyzeFile(file, { alone: true })));
      expect(each.flatMap(({ problems }) => problems).filter(({ kind }) => kind === "internal")).toEqual([]);
      expect(essence(await editor.analyzeFiles(sources)), `in memory ${when}`).toEqual(cold);
    }
    results.add(JSON.stringify(cold.map(({ reports }) => reports)));
  }
  expect(results.size).toBeGreaterThan(Math.min(edits.length / 8, 100));
});
