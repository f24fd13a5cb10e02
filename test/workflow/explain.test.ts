import { expect, test } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { brief, sandbox } from "./sandbox";

const LIST = {
  "list.h": `struct node { struct node *next; char *text; };
struct list { int count; struct node *head; };
struct list *list_new(void);
int list_push(struct list *list, char *text);
void list_free(struct list *list);
`,
  "list.c": `#include <stdlib.h>
#include "list.h"
struct list *list_new(void) { return calloc(1, sizeof(struct list)); }
int list_push(struct list *list, char *text) {
  struct node *node = malloc(sizeof *node);
  if (!node) return -1;
  node->text = text;
  node->next = list->head;
  list->head = node;
  list->count++;
  return 0;
}
void list_free(struct list *list) { free(list); }
`,
  "main.c": `#include <stdlib.h>
#include "list.h"
void fine(struct list *list) { char *text = malloc(1); if (list_push(list, text) < 0) free(text); }
void leaks(struct list *list) { char *text = malloc(1); if (!text || list_push(list, text) < 0) return; }
void twice(void) { struct list *list = list_new(); list_free(list); free(list); }
void forgets(void) { struct list *list = list_new(); if (list) list->count = 1; }
`,
};

const settings = (...models) => `functions:\n${models.join("").replace(/^(?=.)/gm, "  ")}`;

test("prints a summary with its source, and the members as C spells them", () => {
  const { status, stdout, stderr } = sandbox(LIST).bugpath("explain", "list_push", ".");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain("# int list_push(struct list *list, char *text)\n");
  expect(stdout).toContain("# Source: its body at list.c:4. The summary is complete.\n");
  expect(stdout).toContain("- arg1->8 = new1 # list->head\n");
  expect(stdout).toContain("- new1->8 = arg2 # list->head->text, text\n");
  expect(
    parse(stdout)
      .list_push.outcomes.map(({ returns }) => returns)
      .sort(),
  ).toEqual([-1, 0]);
});

test("a pasted summary gives the reports that the body gave, and a corrected one changes them", () => {
  const box = sandbox(LIST);
  const reports = () => brief(box.reports("check", "main.c"));
  const expected = ["main.c:4 unix.Malloc", "main.c:5 unix.Malloc", "main.c:6 unix.Malloc"];
  expect(brief(box.reports("check", "."))).toEqual(expected);
  expect(reports()).not.toContain(expected[0]);
  expect(reports()).not.toContain(expected[1]);

  const models = ["list_new", "list_push", "list_free"].map((name) => box.bugpath("explain", name, ".").stdout);
  box.write(".bugpath.yaml", settings(...models));
  expect(reports()).toEqual(expected);

  box.write(".bugpath.yaml", settings(...models).replace(/^( *)returns: -1$/m, "$&\n$1releases: arg2"));
  expect(reports()).toEqual(["main.c:3 unix.Malloc", ...expected.slice(1)]);
  const { stdout } = box.bugpath("explain", "list_push", ".");
  expect(stdout).toContain("# Source: the settings.");
  expect(parse(stdout).list_push.outcomes).toContainEqual(expect.objectContaining({ returns: -1, releases: "arg2" }));
});

test("sees the whole program of a database, unless told not to", () => {
  const box = sandbox({ ...LIST, "wrap.c": '#include "list.h"\nvoid drop(struct list *l) { list_free(l); }\n' });
  const commands = ["list.c", "wrap.c"].map((file) => ({ directory: box.root, file, command: `cc -c ${file}` }));
  box.write("out/compile_commands.json", JSON.stringify(commands));
  expect(box.bugpath("explain", "drop", "-p", "out").stdout).toContain("releases: arg1 by free");
  expect(box.bugpath("explain", "list_free", "wrap.c", "-p", "out").stdout).toContain("its body at list.c:13");
  const alone = box.bugpath("explain", "drop", "-p", "out", "--no-ctu").stdout;
  expect(alone).toContain("callUnknown");
  expect(alone).not.toContain("releases");
});

test("lists each definition of a name, that of a header once, and FILE:NAME picks one", () => {
  const box = sandbox({
    "both.h": "static inline int shared(void) { return SIZE; }\n",
    "a.c": '#include "both.h"\nstatic int own(void) { return 1; }\nint main(void) { return own() + shared(); }\n',
    "b.c": '#include "both.h"\nstatic int own(void) { return 2; }\nint main(void) { return own() + shared(); }\n',
  });
  const explain = (...words) => box.bugpath("explain", ...words, "--", "-DSIZE=3").stdout;
  const results = (text) => parseAllDocuments(text).map((each) => Object.values(each.toJS())[0].outcomes[0].returns);
  expect(results(explain("own", "."))).toEqual([1, 2]);
  expect(results(explain("b.c:own", "."))).toEqual([2]);
  expect(results(explain("b.c:own"))).toEqual([2]);
  expect(results(explain("shared", "."))).toEqual([3]);
  expect(results(explain("main", "."))).toEqual([4, 5]);
});

test("a static variable is named from the folder of the settings", () => {
  const code = `static int level;
void raise_level(void) { level = 5; }
int divide(void) { level = 1; raise_level(); return 1 / (level - 5); }
`;
  const { stdout } = sandbox({ "src/a.c": code }).bugpath("explain", "raise_level", "src");
  expect(stdout).toContain('global("level@src/a.c")->0:');
  const moved = sandbox({ "src/a.c": code.replace("level = 5;", ""), ".bugpath.yaml": settings(stdout) });
  expect(brief(moved.reports("check", "src"))).toEqual(["a.c:3 core.DivideZero"]);
});

test("tells of the tables, with no source at hand", () => {
  const { bugpath } = sandbox();
  expect(bugpath("explain", "calloc").stdout).toBe(
    "# Source: the table of library functions.\ncalloc:\n  args: [any, any]\n  result: orNull(zeroed(1, 2))\n",
  );
  const { stdout } = bugpath("explain", "strcpy");
  expect(parse(stdout)).toEqual({ strcpy: { like: "strcpy" } });
  expect(stdout).toContain("#   result: argument(1)");
});

test("tells of habits, declarations and bodies that cannot be read", () => {
  const users = [1, 2, 3, 4].map((n) => `void use${n}(void) { char *p = fetch(); if (p) { *p = 0; free(p); } }\n`);
  const { bugpath } = sandbox({
    "a.c": `#include <stdlib.h>\nchar *fetch(void);\nvoid other(void);\n_Noreturn void die(void);
${users.join("")}void rest(void) { other(); die(); }\nint broken(void) { return 1 +; }\n`,
  });
  const { stdout } = bugpath("explain", "fetch", "a.c");
  expect(stdout).toMatch(/Source: the program's habit[^]*a\.c:2[^]*gives them to `free`[^]*\(4 of 4 calls\)/);
  expect(parse(stdout)).toEqual({ fetch: { result: "orNull(allocated())" } });
  expect(bugpath("explain", "other", "a.c").stdout).toContain("its declaration at a.c:3");
  expect(parse(bugpath("explain", "die", "a.c").stdout)).toEqual({ die: "noreturn" });
  expect(bugpath("explain", "broken", "a.c")).toMatchObject({
    status: 3,
    stdout: expect.stringContaining("Its body cannot be analyzed"),
  });
});

test("says that a header is missing", () => {
  const { bugpath } = sandbox({ "a.c": '#include "gone.h"\nint one(void) { return 1; }\n' });
  expect(bugpath("explain", "one", "a.c")).toMatchObject({ status: 3, stderr: expect.stringContaining("gone.h") });
});

test.each([
  [["list_psuh", "."], "unknown function `list_psuh`; did you mean `list_push`?"],
  [["main.c:list_push", "."], "main.c: unknown function `list_push`"],
  [["gone.c:list_push", "."], "there is no file gone.c"],
  [["main.c:fine", "list.c"], "main.c is no part of the program"],
  [["list.c"], "expected the name of a function"],
  [["list_push"], "no source was read"],
  [["list_push", "gone"], "gone"],
])("explain %j is wrong use", (words, message) => {
  const result = sandbox(LIST).bugpath("explain", ...words);
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
});

test("a wrong word is reported at its own line, and the other models still apply", () => {
  const wrong =
    "list_push:\n  outcomes:\n    - returns: -1\n    - returns: 0\n      keeps:\n        - arg1\n        - text\n";
  const box = sandbox({
    ...LIST,
    ".bugpath.yaml": settings(wrong, "list_new: { outcomes: [returns: new(malloc)] }\n"),
  });
  const { stdout, stderr } = box.bugpath("check", "main.c");
  expect(stderr).toMatch(/\.bugpath\.yaml:8:.*the model of `list_push`: unknown value `text`/);
  expect(stdout).toMatch(/main\.c:6:.*leak/);
  expect(box.bugpath("explain", "list_push", ".").stderr).toMatch(/\.bugpath\.yaml:8:\d+: warning:/);
});
