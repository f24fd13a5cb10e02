// Summaries that are written by hand.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { analyzeCode } from "../../server/src";

const PRELUDE = `#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
void clang_analyzer_eval(int);
struct box { char *data; int count; };
`;

/** Each line of `code` that ends in a comment expects a report whose checker or message holds that text. */
async function check(models, code, more = {}) {
  const checks = ["debug.ExprInspection", "alpha.unix.PthreadLock", "optin.taint", "-deadcode"];
  const { reports, problems } = await analyzeCode(PRELUDE + code, { functions: parse(models), checks, ...more });
  const lines = (PRELUDE + code).split("\n");
  const expected = lines.flatMap((line, index) => {
    const [, text] = line.split("// ");
    return text ? [[index + 1, expect.stringContaining(text)]] : [];
  });
  expect(problems).toEqual([]);
  expect(reports.map(({ place, checker, message }) => [place.caret.line, `${message} ${checker}`])).toEqual(expected);
}

describe("a summary in the settings", () => {
  test("returns null or a new block", () =>
    check(
      "make: { outcomes: [{ returns: null }, { returns: new(malloc) }] }",
      `char *make(void);
      void fine(void) { char *p = make(); if (p) *p = 0; free(p); }
      void leaks(void) { char *p = make(); if (p) *p = 0; } // leak
      void unchecked(void) { char *p = make(); *p = 0; free(p); } // null`,
    ));

  test("frees its argument only on success", () =>
    check(
      "submit: { outcomes: [{ returns: negative }, { returns: 0, releases: arg1 }] }",
      `long submit(char *);
      void fine(void) { char *p = malloc(1); if (submit(p) < 0) free(p); }
      void leaks(void) { char *p = malloc(1); if (!p || submit(p) < 0) return; } // leak
      void twice(void) { char *p = malloc(1); if (submit(p) == 0) free(p); else free(p); } // freed twice`,
    ));

  test("takes the place of a body, and of a row of the tables", () =>
    check(
      "{ one: { outcomes: [returns: 2] }, strlen: { outcomes: [returns: 7] }, malloc: { outcomes: [returns: null] } }",
      `int one(void) { return 1; }
      void f(void) { clang_analyzer_eval(one() == 2 && strlen("") == 7 && !malloc(1)); } // TRUE`,
    ));

  test("chooses by its conditions", () =>
    check(
      `sign:
        outcomes:
          - { when: arg1 < 0, returns: -1 }
          - { when: [arg1 == 0, arg1 in 10..19 and arg2 != null], returns: 0 }
          - { when: arg1 > 0 and arg1 outside 10..19, returns: arg1:int32 * 2 }`,
      `int sign(int, void *);
      void f(void) { clang_analyzer_eval(sign(-4, 0) == -1 && sign(12, f) == 0 && sign(21, 0) == 42); } // TRUE`,
    ));

  test("sets an output on success alone, and leaves alone what it does not name", () =>
    check(
      `fetch:
        outcomes:
          - { returns: -1 }
          - { returns: 0, stores: [arg1->0 = new(malloc), arg1->8:int32 = arg1->8:int32 + 1] }`,
      `int fetch(struct box *, int *);
      void fine(void) {
        struct box b = { 0, 4 };
        int other = 3;
        if (fetch(&b, &other) == 0) clang_analyzer_eval(b.count == 5 && other == 3 && b.data); // TRUE
        else clang_analyzer_eval(b.count == 4 && !b.data); // TRUE
        free(b.data);
      }
      void leaks(void) { struct box b = { 0, 0 }; if (fetch(&b, 0)) return; } // leak`,
    ));

  test("gives a block its size and content", () =>
    check(
      "make: { outcomes: [{ returns: new, acquires: { new: { size: arg1 * 4, content: zero } } }] }",
      `int *make(int);
      void zero(void) { int *p = make(2); clang_analyzer_eval(p[1] == 0); free(p); } // TRUE
      void past(void) { int *p = make(2); p[2] = 1; free(p); } // Bound`,
      { checks: ["debug.ExprInspection", "security.ArrayBound"] },
    ));

  test("speaks of other kinds of resource, and of families", () =>
    check(
      `dial: { outcomes: [returns: -1, returns: new(descriptor)] }
stop: { outcomes: [releases: arg1 as timer] }
start: { result: acquired(timer) }
take: { outcomes: [returns: new(family(pool))] }
give: { args: [released], family: pool }`,
      `int dial(void); void *start(void), stop(void *), *take(void), give(void *);
      void fine(void) { int fd = dial(); if (fd >= 0) close(fd); stop(start()); give(take()); }
      void leaks(void) { int fd = dial(); if (fd < 0) return; } // unix.Descriptor
      void twice(void) { void *t = start(); stop(t); stop(t); } // unix.Resource
      void mixed(void) { free(take()); } // Mismatched`,
      { resources: { timer: "pointer" } },
    ));

  test("holds a lock on success", () =>
    check(
      "enter: { outcomes: [{ returns: negative }, { returns: 0, holds: takes arg1 }] }",
      `int enter(pthread_mutex_t *);
      void fine(pthread_mutex_t *m) { if (enter(m) < 0) pthread_mutex_lock(m); pthread_mutex_unlock(m); }
      void twice(pthread_mutex_t *m) { if (enter(m) == 0) pthread_mutex_lock(m); } // PthreadLock`,
    ));

  test("needs, keeps, and does not return", () =>
    check(
      "{ use: { outcomes: [needs: arg1] }, adopt: { may: keep arg1 }, look: { may: [] }, die: { outcomes: [] } }",
      `void use(char *), adopt(char *), look(char *), die(void);
      void unchecked(void) { char *p = malloc(1); use(p); free(p); } // null
      void kept(void) { adopt(malloc(1)); }
      void lost(void) { look(malloc(1)); } // leak
      int ends(int *p) { if (!p) die(); return *p; }`,
    ));

  test("is pure", () =>
    check(
      "hash: { purity: const }",
      "int hash(int); void f(int n) { clang_analyzer_eval(hash(n) == hash(n)); } // TRUE",
    ));

  test("shows in the summary of a caller", () =>
    check(
      "drop: { outcomes: [releases: arg1->0] }",
      `void drop(struct box *);
      void wrapper(struct box *b) { drop(b); }
      void twice(struct box *b) { wrapper(b); free(b->data); } // unix.Malloc`,
      { analyzerConfig: { "max-inline-depth": 0 } },
    ));
});

test("the models in the manual are valid", async () => {
  const manual = fs.readFileSync(new URL("../../docs/summaries.md", import.meta.url), "utf8");
  const models = [...manual.matchAll(/```yaml\n([^`]*)```/g)].map(([, text]) => parse(text));
  expect(models).toHaveLength(2);
  for (const each of models)
    await expect(analyzeCode("", { functions: each.functions ?? each })).resolves.toMatchObject({ problems: [] });
});

test.each([
  ["outcomes: { returns: 0 }", "`outcomes` expects a list"],
  ["outcomes: [0]", "expected a map with keys such as `when`"],
  ["outcome: []", "unknown key `outcome`; did you mean `outcomes`?"],
  ["returns: 0", "`returns` belongs in an item of `outcomes`"],
  ["{ outcomes: [], result: never }", "`result` cannot stand beside the words of a summary"],
  ["outcomes: [release: arg1]", "did you mean `releases`?"],
  ["outcomes: [returns: nul]", "unknown value `nul`; did you mean `null`?"],
  ["outcomes: [returns: 1.5]", "expected an integer"],
  ["outcomes: [returns: 18446744073709551615]", "quotes around a very large one"],
  ["outcomes: [returns: true]", "expected words, not `true`"],
  ["outcomes: [returns: 9..1]", "the range in `9..1` is empty"],
  ["outcomes: [returns: uint8(0..256)]", "does not fit `uint8`"],
  ["outcomes: [returns: untrusted(0..9)]", "needs a width"],
  ["outcomes: [returns: between(1, 9)]", "quote a word that holds a comma"],
  ["outcomes: [returns: arg1 + 2 * 3]", "needs parentheses"],
  ["outcomes: [returns: arg1 arg2]", "cannot read `arg1 arg2` from `arg2` on"],
  ["outcomes: [returns: new]", "this outcome has no `new` under `acquires`"],
  ["outcomes: [returns: new(maloc)]", "did you mean `malloc`?"],
  ["outcomes: [returns: new(lock)]", "`lock` belongs under `holds`"],
  ["outcomes: [{ returns: new(malloc), acquires: { new: malloc } }]", "declared twice"],
  ["outcomes: [acquires: { block: malloc }]", "is named `new`, `new1`"],
  ["outcomes: [acquires: { new: { content: zeros } }]", "did you mean `zero`?"],
  ["outcomes: [keeps: new(malloc)]", "stands only in `returns`"],
  ["outcomes: [keeps: arg0]", "arguments count from 1"],
  ["outcomes: [releases: 1]", "expected a value such as `arg1`"],
  ["outcomes: [releases: null]", "`releases` is empty"],
  ["outcomes: [releases: arg1->head]", "name the member `head` by its offset"],
  ["outcomes: [stores: arg1 = 0]", "a store is written `arg1->0 = VALUE`"],
  ["outcomes: [stores: arg1->0:int = 0]", "expected a width"],
  ["outcomes: [holds: takes arg1 as stream]", "`stream` belongs under `acquires` and `releases`"],
  ["outcomes: [when: arg1:uint8 < 0]", "can never hold"],
  ["outcomes: [when: failur]", "did you mean `failure`?"],
  ["{ parameters: 1, outcomes: [needs: arg3] }", "there is no argument 3: `parameters` is 1"],
  ["may: writes arg1", "did you mean `write`?"],
  ["may: write 4", "expected an argument or a global"],
  ["counts: takes arg1", "a count is written"],
  ["complete: no", "expects `true` or `false`"],
  ["purity: immaculately-so", "expected one of `const`, `pure`, `none`"],
])("refuses %s", async (model, message) => {
  const analysis = analyzeCode("", { functions: { mine: parse(model) } });
  await expect(analysis).rejects.toThrow("the model of `mine`");
  await expect(analysis).rejects.toThrow(message);
});
