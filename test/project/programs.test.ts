// Which units make a program, and which of them analyzes the functions of a header.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { brief } from "../workflow/sandbox";
import { found, project } from "./harness";

const database = (...commands) =>
  JSON.stringify(commands.map((words) => ({ file: /\S+\.c\b/.exec(words)[0], command: `cc ${words}` })));
const reportsOf = async (files, settings = {}) => found(await project(files).analyze({ settings, cache: false }));

describe("a database with two configurations", () => {
  // The division is by zero only where RAW is defined in both files, or in neither.
  const FILES = {
    "scale.c": "int scale(void) {\n#ifdef RAW\n  return 1;\n#else\n  return 2;\n#endif\n}\n",
    "same.c":
      "int scale(void);\nint same(int n) {\n#ifdef RAW\n  return n / (scale() - 1);\n#else\n  return n / (scale() - 2);\n#endif\n}\n",
    "mixed.c":
      "int scale(void);\nint mixed(int n) {\n#ifdef RAW\n  return n / (scale() - 2);\n#else\n  return n / (scale() - 1);\n#endif\n}\n",
    "once.c":
      "int scale(void);\nint one(int n) {\n  return n / (scale() - 1);\n}\nint two(int n) {\n  return n / (scale() - 2);\n}\n",
  };
  const twice = (first, second) => ["scale", "same", "mixed"].flatMap((name) => [first(name), second(name)]);
  const divisions = (...places) => places.map((place) => `${place} core.DivideZero`);

  test.each([
    [
      "flags",
      twice(
        (it) => `${it}.c`,
        (it) => `-DRAW ${it}.c`,
      ),
    ],
    [
      "folders",
      twice(
        (it) => `-o cooked/${it}.o ${it}.c`,
        (it) => `-DRAW -o raw/${it}.o ${it}.c`,
      ),
    ],
    [
      "names",
      twice(
        (it) => `-o a-${it}.o ${it}.c`,
        (it) => `-DRAW -ob-${it}.o ${it}.c`,
      ),
    ],
  ])("is two programs, told by their %s, and a file that is built once is in both", async (_, commands) => {
    const expected = divisions("once.c:3", "once.c:6", "same.c:4", "same.c:6");
    for (const ordered of [commands, commands.toReversed()]) {
      const box = project({ ...FILES, "compile_commands.json": database(...ordered, "once.c") });
      expect(found(await box.analyze())).toEqual(expected);
      const again = await box.analyze();
      expect([found(again), again.every(({ cached }) => cached)]).toEqual([expected, true]);
    }
  });

  test("goes by the outputs before the flags", async () => {
    const commands = database(
      "-o a/s.o scale.c",
      "-DRAW -o b/s.o scale.c",
      "-DRAW -o a/m.o mixed.c",
      "-o b/m.o mixed.c",
    );
    expect(await reportsOf({ ...FILES, "compile_commands.json": commands })).toEqual(
      divisions("mixed.c:4", "mixed.c:6"),
    );
  });

  test("is one program if a file is built twice to different names", async () => {
    const files = {
      "depth.c": "int NAME(void) { return DEPTH; }\n",
      "use.c": "int low(void), high(void);\nint f(int n) {\n  return n / (high() - low() - 2);\n}\n",
      "compile_commands.json": database("-DNAME=low -DDEPTH=8 depth.c", "-DNAME=high -DDEPTH=10 depth.c", "use.c"),
    };
    expect(await reportsOf(files)).toEqual(divisions("use.c:3"));
  });

  test("has each unit analyzed, however many configurations there are", async () => {
    const values = Array.from({ length: 11 }, (_, index) => index);
    const functions = values.map((it) => `#if BY == ${it}\nint f(int n) { return n / (by() - ${it}); }\n#endif\n`);
    const files = {
      "a.c": `static int by(void) { return BY; }\n${functions.join("")}`,
      "b.c": "int other(void) { return 1; }\n",
      "compile_commands.json": database(...values.map((it) => `-DBY=${it} a.c`), "b.c"),
    };
    expect(await reportsOf(files)).toEqual(divisions(...values.map((it) => `a.c:${3 * it + 3}`)));
  });
});

test("a name with two definitions is known to the callers in each one's file, and to no others", async () => {
  const head = "#include <stdlib.h>\nvoid drop(int *p);\n";
  const user = (name) => `int ${name}(int *p) {\n  drop(p);\n  return *p;\n}\n`;
  const files = {
    "a.c": `${head}void drop(int *p) { free(p); }\n${user("a")}void wrap(int *p) { drop(p); }\n`,
    "b.c": `${head}void drop(int *p) { *p = 0; }\n${user("b")}void wrap(int *p);\n${user("far").replace("drop", "wrap")}`,
    "c.c": head + user("c"),
  };
  // Only summaries tell of a callee.
  const results = await project(files).analyze({ settings: { analyzerConfig: { "max-inline-depth": 0 } } });
  expect(found(results)).toEqual(["a.c:6 unix.Malloc", "b.c:11 unix.Malloc"]);
  expect(results[1].reports[0].steps.map(({ place }) => `${path.basename(place.file)}:${place.caret.line}`)).toContain(
    "a.c:3",
  );
});

describe("the functions of a header", () => {
  const bug = (head) => `${head}(int n) { int by = 0; return n / by; }\n`;
  const user = (name, head = "") => `${head}#include "lib.h"\nint ${name}(void) { return 1; }\n`;
  const FILES = {
    "lib.h": `${bug("static inline int always")}#ifdef LIB_CODE\n${bug("int once")}#endif\n`,
    "a.c": user("a"),
    "b.c": user("b"),
    "c.c": user("c", "#define LIB_CODE\n"),
    "compile_commands.json": database("c.c", "b.c", "a.c"),
  };
  const [ALWAYS, ONCE] = ["lib.h:1 core.DivideZero", "lib.h:3 core.DivideZero"];
  const names = (results) => results.map(({ analyzed }) => analyzed.map(({ name }) => name).join(" "));

  test.each([true, false])("are analyzed once though nothing calls them, with crossFile %s", async (crossFile) => {
    const box = project(FILES);
    const files = ["a.c", "b.c", "c.c"].map(box.at);
    const open = (jobs) => box.open({ jobs, settings: { crossFile } });
    const workspace = open(2);
    const cold = await workspace.analyzeFiles(files);
    await workspace.close();
    expect([names(cold), found(cold)]).toEqual([
      ["a always", "b", "c once"],
      [ALWAYS, ONCE],
    ]);
    const warm = (await open(0).analyzeFiles(files.toReversed())).toReversed();
    expect(warm).toEqual(cold.map((result) => ({ ...result, cached: true })));
  });

  test("go to the same file in an editor, and to another when that no longer includes them", async () => {
    const box = project(FILES);
    const workspace = box.open();
    const analyze = async (name) => found(await workspace.analyzeFile(box.at(name), { onPartial() {} }));
    expect([await analyze("b.c"), await analyze("a.c"), workspace.takeOutdated()]).toEqual([[], [ALWAYS], []]);
    workspace.setOverlay(box.at("a.c"), "int a(void) { return 1; }\n");
    expect([await analyze("a.c"), workspace.takeOutdated(), await analyze("b.c")]).toEqual([
      [],
      [box.at("b.c")],
      [ALWAYS],
    ]);
  });

  test("go to one shard", () => {
    const box = project(FILES);
    const shards = [1, 2, 3].map((index) => {
      box.bugpath("analyze", "compile_commands.json", "-o", `../part${index}`, "--shard", `${index}/3`);
      return brief(box.reports("parse", `../part${index}`));
    });
    expect(shards.flat().sort()).toEqual([ALWAYS, ONCE]);
  });

  test("go to a file that is named, and is not skipped", () => {
    const box = project({ ...FILES, "skip.txt": "-*/a.c\n" });
    expect(brief(box.reports("check", "b.c"))).toEqual([ALWAYS]);
    expect(brief(box.reports("check", "-i", "skip.txt"))).toEqual([ALWAYS, ONCE]);
  });

  test("are left to the header if that is named", async () => {
    const box = project(FILES);
    const results = await box.open().analyzeFiles(["a.c", "c.c", "lib.h"].map(box.at));
    expect(names(results)).toEqual(["a", "c once", "always"]);
  });

  test("are left out if it is skipped or excluded", async () => {
    const box = project({ ...FILES, "skip.txt": "-*/lib.h\n" });
    expect(box.bugpath("check", "--analyzer-stats").stderr).toContain("lib.h:1: always");
    expect(box.bugpath("check", "--analyzer-stats", "-i", "skip.txt").stderr).not.toContain("always");
    expect(await reportsOf({ ...FILES, ".bugpath.yaml": "exclude: [lib.h]\n" })).toEqual([]);
  });

  test("are left out if it is the system's, or lies outside the project", async () => {
    const [library, files] = [project({ "lib.h": FILES["lib.h"] }), { "a.c": user("a"), "inc/lib.h": FILES["lib.h"] }];
    const under = (flags) => reportsOf({ ...files, "compile_flags.txt": flags });
    expect([await under("-Iinc"), await under("-isysteminc"), await under(`-I${library.root}`)]).toEqual([
      [ALWAYS],
      [],
      [],
    ]);
  });

  test.each([["a.c"], ["a.c", "b.c"]])("count once towards the habits of a program of %s", async (...sources) => {
    const maker = (index) => `static inline void make${index}(void) { int *p = malloc(4); *p = 0; free(p); }\n`;
    const header = `#include <stdlib.h>\n${[1, 2, 3, 4, 5, 6, 7].map(maker).join("")}`;
    const files = { "lib.h": header, ...Object.fromEntries(sources.map((name) => [name, user(name[0])])) };
    const results = await project(files).analyze();
    expect([found(results), results[0].reports[0].message]).toEqual([
      ["lib.h:2 unix.MissingNullCheck"],
      expect.stringContaining("6 more of the project's 7 allocations"),
    ]);
  });

  test("are analyzed in each configuration", async () => {
    const files = {
      ...FILES,
      "lib.h": "static inline int half(int n) {\n#ifdef RAW\n  return n / 0;\n#else\n  return *(int *)0;\n#endif\n}\n",
      "compile_commands.json": database("a.c", "b.c", "-DRAW b.c"),
    };
    expect(await reportsOf(files)).toEqual(["lib.h:3 core.DivideZero", "lib.h:5 core.NullDereference"]);
  });
});
