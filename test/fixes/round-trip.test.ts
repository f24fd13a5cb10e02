/** Every kind of fix, from the editor's code action to gcc and a new analysis. */
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Editor, makeFolder } from "../lsp/editor";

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
  "a zero divisor": `void note(void);\nunsigned f(unsigned a, unsigned n) {\n  if (n == 0) note();\n  @return a / n;\n}\n`,
  "realloc into its own pointer": `${HEADERS.stdlib}char *f(void) {\n  char *p = malloc(4);\n  if (!p) return NULL;\n  @p = realloc(p, 8);\n  if (!p) return NULL;\n  return p;\n}\n`,
  "a wrong sizeof": `${HEADERS.stdlib}struct s { char c; };\nstruct s *f(void) {\n  @struct s *p = malloc(sizeof(struct s *));\n  return p;\n}\n`,
  "a dead store with a side effect": `int next(void);\nint f(void) {\n  int x;\n  @x = next();\n  x = next();\n  return x;\n}\n`,
  "a format that is not constant": `${HEADERS.stdio}${HEADERS.stdlib}void f(void) {\n  char *s = getenv("S");\n  @if (s) printf(s);\n}\n`,
};

const STYLES = {
  plain: (text) => text.replace("@", ""),
  "tabs, CRLF and non-ASCII": (text) => text.replace("@", "/* é😀 */ ").replaceAll("  ", "\t").replaceAll("\n", "\r\n"),
};

test.each(Object.entries(STYLES))("every fix compiles and leaves no report: %s", async (_style, restyle) => {
  const editor = await Editor.spawn(makeFolder({ ".bugpath.yaml": "version: 1\nchecks: [sensitive]\n" })).initialize();
  const analyzed = async (name) => {
    await editor.run("bugpath.analyzeFile", editor.uri(name));
    return editor.diagnostics(name);
  };
  for (const [index, [bug, text]] of Object.entries(BUGS).entries()) {
    const name = `${index}.c`;
    await editor.open(name, restyle(text));
    const diagnostics = await analyzed(name);
    const actions = await Promise.all(diagnostics.map((diagnostic) => editor.actions(name, diagnostic)));
    const repair = actions.flat().find(({ isPreferred }) => isPreferred);
    expect.soft(repair, `${bug}: ${JSON.stringify(diagnostics.map(({ message }) => message))}`).toBeDefined();
    if (!repair) continue;

    await editor.apply(name, repair);
    const input = editor.texts.get(name);
    const gcc = spawnSync("gcc", ["-std=gnu11", "-pedantic", "-Wall", "-Werror", "-fsyntax-only", "-xc", "-"], {
      input,
      encoding: "utf8",
    });
    expect.soft([gcc.status, gcc.stderr], input).toEqual([0, ""]);
    expect
      .soft(
        (await analyzed(name)).map(({ message }) => message),
        input,
      )
      .toEqual([]);
    expect.soft(input.match(/\r?\n/g), input).toEqual(input.match(/\n/g).map(() => restyle("\n")));
    await editor.close(name);
  }
});
