/** Every kind of fix, from the editor's code action to gcc and a new analysis. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BUILT_SERVER, Editor, makeFolder } from "../lsp/editor";
import { sandbox } from "../workflow/sandbox";

const HEADERS = { stdio: "#include <stdio.h>\n", stdlib: "#include <stdlib.h>\n" };

/** Each has one bug. `@` is where the non-ASCII variant has a comment. */
const BUGS = {
  "a leak on an early return": `${HEADERS.stdlib}int f(int c) {\n  char *p = malloc(4);\n  if (c)\n    @return -1;\n  free(p);\n  return 0;\n}\n`,
  "a leak at the end of the function": `${HEADERS.stdlib}void f(void) {\n  char *p = malloc(4);\n  @if (p) *p = 0;\n}\n`,
  "a leak that the result uses": `${HEADERS.stdlib}int f(void) {\n  int *p = calloc(1, sizeof *p);\n  if (!p) return 0;\n  @return *p + 1;\n}\n`,
  "a leak by overwriting": `${HEADERS.stdlib}void *f(void) {\n  void *p = malloc(4);\n  if (!p) return p;\n  @p = malloc(8);\n  return p;\n}\n`,
  "a stream": `${HEADERS.stdio}int f(const char *name) {\n  FILE *in = fopen(name, "r");\n  if (!in) return -1;\n  @return fgetc(in);\n}\n`,
  "a descriptor, whose header is missing": `#include <fcntl.h>\nint f(const char *name) {\n  int fd = open(name, O_RDONLY);\n  if (fd < 0) return -1;\n  @return 0;\n}\n`,
  "a lock": `#include <pthread.h>\npthread_mutex_t m;\nint n;\nint f(int c) {\n  pthread_mutex_lock(&m);\n  @if (c) return n;\n  pthread_mutex_unlock(&m);\n  return 0;\n}\n`,
  "a second free": `${HEADERS.stdlib}void f(void) {\n  char *p = malloc(4);\n  free(p);\n  @free(p);\n}\n`,
  "a second free that another path needs": `${HEADERS.stdlib}void f(int c) {\n  char *p = malloc(4);\n  @if (c) free(p);\n  free(p);\n}\n`,
  "an uninitialized variable": `int f(int c) {\n  @int x;\n  if (c) x = 1;\n  return x;\n}\n`,
  "a null pointer": `void note(void);\nint f(int *p) {\n  if (!p) note();\n  @return *p;\n}\n`,
  "an unchecked allocation while another is held": `${HEADERS.stdlib}char *f(void) {\n  char *a = malloc(4);\n  if (!a) return NULL;\n  char *b = malloc(4);\n  @*b = 0;\n  free(a);\n  return b;\n}\n`,
  "a null pointer while a lock, a stream and a descriptor are held": `${HEADERS.stdio}#include <fcntl.h>\n#include <pthread.h>\n#include <unistd.h>\npthread_mutex_t m;\nvoid f(int *p) {\n  FILE *in = fopen("a", "r");\n  int fd = open("b", O_RDONLY);\n  pthread_mutex_lock(&m);\n  if (!p) puts("none");\n  @*p = 1;\n  pthread_mutex_unlock(&m);\n  if (fd >= 0) close(fd);\n  if (in) fclose(in);\n}\n`,
  "a null argument": `${HEADERS.stdio}#include <string.h>\nsize_t f(const char *s) {\n  if (!s) puts("none");\n  @return strlen(s);\n}\n`,
  "a second fclose": `${HEADERS.stdio}void f(void) {\n  FILE *in = fopen("a", "r");\n  if (!in) return;\n  fclose(in);\n  @fclose(in);\n}\n`,
  "a directory": `#include <dirent.h>\nint f(void) {\n  DIR *d = opendir(".");\n  @return d != 0;\n}\n`,
  "a va_list": `#include <stdarg.h>\nint f(int n, ...) {\n  va_list ap;\n  va_start(ap, n);\n  @return va_arg(ap, int);\n}\n`,
  "an uninitialized struct": `struct s { int a, b; };\nint f(int c) {\n  @struct s v;\n  if (c) v.a = 1;\n  return v.a;\n}\n`,
  "an uninitialized pointer": `int f(int c) {\n  int *p;\n  if (c) p = &c;\n  @return *p;\n}\n`,
  "a zero divisor": `void note(void);\nunsigned f(unsigned a, unsigned n) {\n  if (n == 0) note();\n  @return a / n;\n}\n`,
  "realloc into its own pointer": `${HEADERS.stdlib}char *f(void) {\n  char *p = malloc(4);\n  if (!p) return NULL;\n  @p = realloc(p, 8);\n  if (!p) return NULL;\n  return p;\n}\n`,
  "a wrong sizeof": `${HEADERS.stdlib}struct s { long a, b; };\nstruct s *f(void) {\n  @struct s *p = malloc(sizeof(struct s *));\n  return p;\n}\n`,
  "a dead store with a side effect": `int next(void);\nint f(void) {\n  int x;\n  @x = next();\n  x = next();\n  return x;\n}\n`,
  "a format that is not constant": `${HEADERS.stdio}${HEADERS.stdlib}void f(void) {\n  char *s = getenv("S");\n  @if (s) printf(s);\n}\n`,
};

const STYLES = {
  plain: (text) => text.replace("@", ""),
  "tabs, CRLF and non-ASCII": (text) => text.replace("@", "/* é😀 */ ").replaceAll("  ", "\t").replaceAll("\n", "\r\n"),
};

async function start() {
  const editor = await Editor.spawn(makeFolder({ ".bugpath.yaml": "version: 1\nchecks: [sensitive]\n" })).initialize();
  const analyzed = async (name) => {
    await editor.run("bugpath.analyzeFile", editor.uri(name));
    return editor.diagnostics(name);
  };
  const messages = async (name) => (await analyzed(name)).map(({ message }) => message);
  const offered = async (name) =>
    (await Promise.all((await analyzed(name)).map((diagnostic) => editor.actions(name, diagnostic)))).flat();
  return { editor, messages, offered };
}

/** Saves the files, and has gcc find nothing to say about them. */
function expectToCompile({ folder, texts }) {
  for (const [name, text] of texts) writeFileSync(join(folder, name), text);
  const flags = ["-std=gnu11", "-pedantic", "-Wall", "-Werror", "-fsyntax-only"];
  expect(spawnSync("gcc", [...flags, ...texts.keys()], { cwd: folder, encoding: "utf8" })).toMatchObject({
    status: 0,
    stderr: "",
  });
}

describe.each(Object.entries(STYLES))("%s", (_style, restyle) => {
  const expectLineEnds = (text) => expect.soft(new Set(text.match(/\r?\n/g)), text).toEqual(new Set([restyle("\n")]));

  test("every repair compiles, and leaves no report", async () => {
    const { editor, messages, offered } = await start();
    for (const [index, [bug, text]] of Object.entries(BUGS).entries()) {
      const name = `${index}.c`;
      await editor.open(name, restyle(text));
      const repair = (await offered(name)).find(({ isPreferred }) => isPreferred);
      expect
        .soft(repair, `${bug}: ${JSON.stringify(editor.diagnostics(name).map(({ message }) => message))}`)
        .toBeDefined();
      if (repair) await editor.apply(name, repair);
      expect.soft(await messages(name), editor.texts.get(name)).toEqual([]);
      expectLineEnds(editor.texts.get(name));
      await editor.close(name);
    }
    expectToCompile(editor);
  });

  test("after the repair come the marks and turning the checker off, and each is honoured", async () => {
    const { editor, messages, offered } = await start();
    const text = restyle(BUGS["a leak on an early return"]);
    await editor.open("a.c", text);
    const [repair, ...others] = await offered("a.c");
    const [falsePositive, intentional, turnOff] = others;
    expect([repair, falsePositive, intentional, turnOff].map(({ title }) => title)).toEqual([
      "Release `p` with `free(p)`",
      "Mark as false positive",
      "Mark as intentional",
      "Turn unix.Malloc off for the project",
    ]);
    for (const mark of [falsePositive, intentional]) {
      await editor.apply("a.c", mark);
      expect(await messages("a.c")).toEqual([]);
      expectLineEnds(editor.texts.get("a.c"));
      expectToCompile(editor);
      await editor.change("a.c", text);
      expect(await messages("a.c")).toHaveLength(1);
    }
    await editor.run(turnOff.command.command, ...turnOff.command.arguments);
    await editor.shows("a.c");
  });
});

test("no repair is offered inside a macro, or where it would free twice or leave a leak behind", async () => {
  const { editor, offered } = await start();
  const bugs = [
    `#define FREE free\nvoid f(int c) {\n  char *p = malloc(4);\n  if (c) FREE(p);\n}\n`,
    `#define BAIL return -1\nint f(int c) {\n  char *p = malloc(4);\n  if (c) BAIL;\n  free(p);\n  return 0;\n}\n`,
    `void f(void) {\n  char *all[] = { malloc(4) };\n  char *p = malloc(4);\n  *p = 0;\n  free(p);\n  free(all[0]);\n}\n`,
  ];
  for (const [index, text] of bugs.entries()) {
    await editor.open(`${index}.c`, HEADERS.stdlib + text);
    expect((await offered(`${index}.c`))[0]?.title, text).toBe("Mark as false positive");
  }
});

test("fixes that are applied together do not drop the store that a release needs", () => {
  const project = sandbox({ "a.c": `${HEADERS.stdio}void f(void) {\n  FILE *in;\n  in = fopen("a", "r");\n}\n` });
  const bugpath = (...words) => project.run(process.execPath, BUILT_SERVER, ...words);
  bugpath("analyze", "a.c", "-o", "results");
  expect(bugpath("parse", "results").stdout).toMatch(/deadcode.DeadStores[^]*unix.Stream/);
  bugpath("fixit", "results");
  expect(bugpath("check", "a.c")).toMatchObject({ status: 0, stdout: "" });
});
