/** The exact text that each repair gives. «…» marks the repair's place. */
import { describe, expect, test } from "vitest";
import { attachFixes } from "../../server/src/project/syntax/attach-fixes";
import { IndexedText } from "../../server/src/support/indexed-text";

async function fixed(marked, repair) {
  const source = new IndexedText(marked.replace(/[«»]/g, ""));
  const at = {
    file: "a.c",
    start: source.positionAt(marked.indexOf("«")),
    end: source.positionAt(marked.indexOf("»") - 1),
  };
  const [{ fix }] = await attachFixes([{ repair: { ...repair, at } }], () => source.text);
  return fix?.edits.reduceRight((text, edit) => {
    const { start, end } = source.extentOf(edit.range);
    return text.slice(0, start) + edit.text + text.slice(end);
  }, source.text);
}

const inFunction = (body) =>
  `#include <stdlib.h>\nint f(int c, int n, struct s *s) {\n${body.replace(/^(?=[^#])/gm, "  ")}\n}\n`;

/** Each row is a name, the body of a function, and the body after the fix or null for no fix. */
function cases(repair, rows, prologue = "") {
  test.each(rows)("%s", async (_name, before, after, differences = {}) => {
    for (const restyle of [
      (text) => text,
      (text) => text.replaceAll("  ", "\t").replaceAll("\n", "\r\n"),
      (text) => text.replaceAll("\n", "\r"),
    ]) {
      const result = await fixed(restyle(inFunction(prologue + before)), { ...repair, ...differences });
      expect(result).toBe(after === null ? undefined : restyle(inFunction(prologue + after)));
    }
  });
}

const int = { kind: "signed", spelling: "int" };
const pointer = { returns: { kind: "pointer", spelling: "char *" } };
const free = { kind: "release", call: "free(p)", variable: "p", header: "stdlib.h", returns: int };

describe("release", () => {
  cases(
    free,
    [
      ["before a return", "«return n;»", "free(p);\nreturn n;"],
      [
        "braces a body on its own line",
        "if (c) // why\n  «return -1;» // so\nn++;",
        "if (c) { // why\n  free(p);\n  return -1; // so\n}\nn++;",
      ],
      ["braces a body on the line of its if", "if (c) «return -1;»", "if (c) {\n  free(p);\n  return -1;\n}"],
      [
        "braces before an else",
        "if (c)\n  «return 1;»\nelse\n  n++;",
        "if (c) {\n  free(p);\n  return 1;\n} else\n  n++;",
      ],
      ["braces an else", "if (c) n++;\nelse «return 1;»", "if (c) n++;\nelse {\n  free(p);\n  return 1;\n}"],
      [
        "stays on a crowded line",
        "/* é😀 */ if (c) «return 1;» else n++;",
        "/* é😀 */ if (c) { free(p); return 1; } else n++;",
      ],
      [
        "follows the file's braces",
        "if (n)\n{\n  n++;\n}\nif (c)\n  «return 1;»",
        "if (n)\n{\n  n++;\n}\nif (c)\n{\n  free(p);\n  return 1;\n}",
      ],
      ["braces the body of a loop macro", "each(s, n) «return 1;»", "each(s, n) { free(p); return 1; }"],
      [
        "goes after a label",
        "if (c) goto out;\nn++;\nout:\n«return n;»",
        "if (c) goto out;\nn++;\nout:\nfree(p);\nreturn n;",
      ],
      ["in a case", "switch (c) {\ncase 1:\n  «return 1;»\n}", "switch (c) {\ncase 1:\n  free(p);\n  return 1;\n}"],
      ["in a conditional group", "#ifdef A\n«return 1;»\n#endif", "#ifdef A\nfree(p);\nreturn 1;\n#endif"],
      [
        "where #if splits a statement",
        "#ifdef A\nif (c)\n#else\nif (n) {}\n#endif\n«return 1;»",
        "#ifdef A\nif (c)\n#else\nif (n) {}\n#endif\n{\n  free(p);\n  return 1;\n}",
      ],
      [
        "after an #if that splits braces",
        "#if A\nif (c) {\n#else\nif (n) {\n#endif\n}\n«return 1;»",
        "#if A\nif (c) {\n#else\nif (n) {\n#endif\n}\nfree(p);\nreturn 1;",
      ],
      ["not in a branch that the tree leaves out", "#if A\nif (c) {\n#else\nif (n) { «return 1;»\n#endif\n}", null],
      ["with a macro's odd arguments", "«return op(-, *p);»", "int result = op(-, *p);\nfree(p);\nreturn result;"],
      ["at the end of a block", "if (c) {\n  n++;\n«}»", "if (c) {\n  n++;\n  free(p);\n}"],
      ["at the end of a one-line block", "if (c) { n++; «}»", "if (c) { n++; free(p); }"],
      ["after the result that uses it", "«return p[0];»", "int result = p[0];\nfree(p);\nreturn result;"],
      [
        "after a result that uses an alias",
        "char *result = p;\n«return *result;»",
        "char *result = p;\nint result2 = *result;\nfree(p);\nreturn result2;",
      ],
      ["after errno is read", "«return -errno;»", "int result = -errno;\nfree(p);\nreturn result;"],
      [
        "after a macro that uses it",
        "#define FIRST p[0]\n«return FIRST;»",
        "#define FIRST p[0]\nint result = FIRST;\nfree(p);\nreturn result;",
      ],
      ["after a copy is made", "«return strdup(p);»", "char *result = strdup(p);\nfree(p);\nreturn result;", pointer],
      [
        "declares nothing right after a label",
        "out:\n«return *p;»",
        "out:\n{\n  int result = *p;\n  free(p);\n  return result;\n}",
      ],
      ["under its guard", "«return 0;»", "if (p != NULL)\n  free(p);\nreturn 0;", { guard: "p != NULL" }],
      ["before it is overwritten", "«p = malloc(sizeof *p);»", "free(p);\np = malloc(sizeof *p);"],
      ["after its successor is made", "«p = strdup(p);»", "char *replacement = strdup(p);\nfree(p);\np = replacement;"],
      [
        "when an earlier release leaves",
        "if (c) {\n  free(p);\n  return 1;\n}\n«return 0;»",
        "if (c) {\n  free(p);\n  return 1;\n}\nfree(p);\nreturn 0;",
      ],
      ["not if another path has released it", "if (c) free(p);\n«return 0;»", null],
      ["not if a jump brings it released", "if (c) {\n  free(p);\n  goto out;\n}\nn++;\nout:\n«return 0;»", null],
      ["not if another path has handed it over", "if (c) s->kept = p;\n«return 0;»", null],
      ["not if another path has it on the stack", "char small[4];\nif (c) p = small;\n«return 0;»", null],
      [
        "not if another path has it unset",
        "char *q;\nif (c) q = malloc(1);\n«return 0;»",
        null,
        { call: "free(q)", variable: "q" },
      ],
      ["not out of its scope", "{ char *q = malloc(1); }\n«return 0;»", null, { call: "free(q)", variable: "q" }],
      ["not if it may be what is returned", "«return c ? p : NULL;»", null, pointer],
      ["not if the result may point into it", "«return strchr(p, c);»", null, pointer],
      ["not inside a macro", "#define LEAVE «return 1;»\nLEAVE", null],
      [
        "not a lock that another path has not taken",
        "if (c) pthread_mutex_lock(&m);\n«return 0;»",
        null,
        { call: "pthread_mutex_unlock(&m)", variable: "m" },
      ],
    ],
    "char *p = malloc(4);\n",
  );

  const close = { ...free, call: "close(d)", variable: "d", header: "unistd.h" };
  const body = (code) => `/** Doc. */\nint f(void) { int d = get(); ${code} }`;
  test.each([
    [
      "after the system headers",
      '#include <fcntl.h>\n#include "own.h"\n',
      '#include <fcntl.h>\n#include <unistd.h>\n#include "own.h"\n',
    ],
    [
      "outside a conditional group",
      "#include <fcntl.h>\n#ifdef A\n#include <unistd.h>\n#endif\n",
      "#include <fcntl.h>\n#include <unistd.h>\n#ifdef A\n#include <unistd.h>\n#endif\n",
    ],
    [
      "after the licence and feature macros",
      "/* Licence */\n#define _GNU_SOURCE\n\n",
      "/* Licence */\n#define _GNU_SOURCE\n\n#include <unistd.h>\n\n",
    ],
    ["not twice", "#include <unistd.h>\n", "#include <unistd.h>\n"],
    ["not for a function that the file declares", "int close(int);\n", "int close(int);\n"],
  ])("includes its header %s", async (_name, before, after) => {
    expect(await fixed(before + body("«return 0;»"), close)).toBe(after + body("close(d); return 0;"));
  });
});

describe("guard", () => {
  const zero = { subject: "n", against: "zero" };
  cases({ kind: "guard", subject: "s", against: "null", returns: int }, [
    ["before the statement", "n = «s->x»;", "if (s == NULL)\n  return -1;\nn = s->x;"],
    ["before a declaration", "int x = «c / n»;", "if (n == 0)\n  return -1;\nint x = c / n;", zero],
    [
      "with what must be released",
      "p = malloc(1);\n«s->x» = 1;",
      "p = malloc(1);\nif (s == NULL) {\n  free(p);\n  return -1;\n}\ns->x = 1;",
      { cleanup: [{ call: "free(p)", variable: "p" }] },
    ],
    [
      "with the function's own failure",
      "if (!c) return -ENOMEM;\n«s->x»++;",
      "if (!c) return -ENOMEM;\nif (s == NULL)\n  return -ENOMEM;\ns->x++;",
    ],
    [
      "with an empty struct",
      "«s->x»++;",
      "if (s == NULL)\n  return (struct t){0};\ns->x++;",
      { returns: { kind: "other", spelling: "struct t" } },
    ],
    [
      "in parentheses",
      "c = «c / (n & 3)»;",
      "if ((n & 3) == 0)\n  return -1;\nc = c / (n & 3);",
      { ...zero, subject: "n & 3" },
    ],
    ["only where it is evaluated", "n = c > 1 && «s->x»;", "if (c > 1 && s == NULL)\n  return -1;\nn = c > 1 && s->x;"],
    ["only in its arm", "n = c ? 0 : «s->x»;", "if (!c && s == NULL)\n  return -1;\nn = c ? 0 : s->x;"],
    [
      "inside an else-if",
      "if (c) {\n  n++;\n} else if («s->x») {\n  n--;\n}",
      "if (c) {\n  n++;\n} else {\n  if (s == NULL)\n    return -1;\n  if (s->x) {\n    n--;\n  }\n}",
    ],
    ["before a loop that keeps it", "while («s->x» > n) n++;", "if (s == NULL)\n  return -1;\nwhile (s->x > n) n++;"],
    ["not before a loop that changes it", "while («s->x») s = s->next;", null],
    ["not before it is set", "n = «(s = get())->x»;", null],
    ["not before it is declared", "int n = get(), x = «c / n»;", null, zero],
    ["not for a call", "n = «c / get()»;", null, { ...zero, subject: "get()" }],
    ["not behind a test with effects", "n = get() && «s->x»;", null],
  ]);
});

describe("initialize", () => {
  cases({ kind: "initialize", variable: "x", value: "0" }, [
    ["one of several", "int a, «x», b;", "int a, x = 0, b;"],
    ["a pointer to a function", "int (*«x»)(int);", "int (*x)(int) = NULL;", { value: "NULL" }],
    ["an array", "int «x»[2][MAX];", "int x[2][MAX] = {0};", { value: "{0}" }],
    ["after an attribute", "int «x» __attribute__((aligned(8)));", "int x __attribute__((aligned(8))) = 0;"],
    ["not past a jump", "goto in;\nint «x»;\nin: return x;", null],
    ["not at the head of a switch", "switch (c) {\n  int «x»;\ncase 1: return x;\n}", null],
  ]);
  test("fills an array of variable length", async () => {
    expect(await fixed("int f(int n) {\n  int «x»[n];\n}", { kind: "initialize", variable: "x", value: "{0}" })).toBe(
      "#include <string.h>\n\nint f(int n) {\n  int x[n];\n  memset(x, 0, sizeof x);\n}",
    );
  });
});

describe("remove-call", () => {
  cases({ kind: "remove-call", callee: "free" }, [
    ["with its line", "free(p);\n«free(p)»;\nn++;", "free(p);\nn++;"],
    ["but not its comment", "free(p);\n«free(p)»; // é", "free(p);\n// é"],
    ["from a shared line", "free(p); «free(p)»;", "free(p);"],
    ["with the if that only runs it", "free(p);\nif (p)\n  «free(p)»;\nn++;", "free(p);\nn++;"],
    ["leaving a body", "free(p);\nif (c) «free(p)»; else n++;", "free(p);\nif (c) {} else n++;"],
    ["with its else", "free(p);\nif (c) n++;\nelse «free(p)»;", "free(p);\nif (c) n++;"],
    ["leaving a statement for a label", "free(p);\nout: «free(p)»;", "free(p);\nout: ;"],
    ["after a helper", "drop(p);\n«free(p)»;", "drop(p);"],
    [
      "or clears the pointer if other paths need it",
      "if (c)\n  free(p);\n«free(p)»;",
      "if (c) {\n  free(p);\n  p = NULL;\n}\nfree(p);",
    ],
    ["or clears the pointer in a loop", "while (n--) {\n  «free(p)»;\n}", "while (n--) {\n  free(p);\n  p = NULL;\n}"],
    ["not a close that other paths need", "if (c) fclose(p);\n«fclose(p)»;", null, { callee: "fclose" }],
    ["not one whose result is used", "fclose(p);\nreturn «fclose(p)»;", null, { callee: "fclose" }],
  ]);
});

describe("realloc-temporary", () => {
  const declared = "void *resized = realloc(p, n);\n";
  cases(
    { kind: "realloc-temporary", returns: int },
    [
      [
        "adds a check",
        "p = (char *)«realloc(p, n)»;",
        `${declared}if (resized == NULL) {\n  free(p);\n  return -1;\n}\np = (char *)resized;`,
      ],
      [
        "reuses the check",
        "p = «realloc(p, n)»;\nif (!p)\n  return 2;\nn++;",
        `${declared}if (!resized) {\n  free(p);\n  return 2;\n}\np = resized;\nn++;`,
      ],
      [
        "leaves a field its block",
        "s->b = «realloc(s->b, n)»;\nif (!s->b) return 2;",
        "void *resized = realloc(s->b, n);\nif (!resized) return 2;\ns->b = resized;",
      ],
      [
        "keeps null for a handler elsewhere",
        "p = «realloc(p, n)»;\nif (!p) goto out;",
        `${declared}if (resized == NULL)\n  free(p);\np = resized;\nif (!p) goto out;`,
      ],
      ["in a condition", "if (!(p = «realloc(p, n)»)) abort();", `${declared}if (!resized) abort();\np = resized;`],
      ["not in a loop's condition", "while ((p = «realloc(p, n)»)) n++;", null],
    ],
    "char *p = malloc(4);\n",
  );
});

describe("drop-store", () => {
  cases({ kind: "drop-store", variable: "n" }, [
    ["a plain one", "«n = c + 1»;\nreturn 0;", "return 0;"],
    ["keeping a call", "«n = (int)get(c)»;", "get(c);"],
    ["keeping each effect", "«n += get() * c++»;", "get();\nc++;"],
    ["keeping a conditional effect", "«n = c && get()»;", "(void)(c && get());"],
    ["keeping a volatile read", "volatile int *port = s;\n«n = *port»;", "volatile int *port = s;\n(void)*port;"],
    ["in a condition", "if ((«n = get()»)) c++;", "if ((get())) c++;"],
    ["in a chain", "c = «n = 2»;", "c = 2;"],
    ["an increment whose value is used", "return «n++»;", "return n;"],
    ["in the head of a loop", "for (c = 0, «n = 0»; c < 2; c++) get();", "for (c = 0; c < 2; c++) get();"],
    ["an initializer", "int «x» = c;\nx = 2;", "int x;\nx = 2;", { variable: "x" }],
    ["an initializer with effects", "int «x = get()»;\nx = 2;", "int x;\nget();\nx = 2;", { variable: "x" }],
    ["with a variable that has no other use", "const int x = «get()»;", "get();", { variable: "x" }],
    ["not so that effects change order", "int «x» = get(), y = get();\nx = y;", null, { variable: "x" }],
  ]);
});

describe("replace", () => {
  cases({ kind: "replace", text: '"%s", s', title: "Print as a string" }, [
    ["its range", "/* 😀 */ printf(«s»);", '/* 😀 */ printf("%s", s);'],
  ]);
});
