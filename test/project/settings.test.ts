import { expect, test } from "vitest";
import { found, project } from "./harness";

const DIVISION = "int divide(int n) {\n  int by = BY;\n  return n / by;\n}\n";
const REPORT = "a.c:3 core.DivideZero";
const complaints = ({ setup }) => setup.problems.map(({ range, message }) => `${range.start.line}: ${message}`);

test("the project's settings lie over the user's, and the run's over both", async () => {
  const box = project({ "a.c": DIVISION, "../config/bugpath/settings.yaml": "extraFlags: -DBY=0\nchecks: [-core]\n" });
  expect(found(await box.analyze())).toEqual([]);
  box.write(".bugpath.yaml", "checks: [core.DivideZero]\n");
  expect(found(await box.analyze())).toEqual([REPORT]);
  expect(found(await box.analyze({ settings: { checks: ["-cwe:369"] } }))).toEqual([]);
});

test("each wrong setting is shown at its line, and the rest still apply", async () => {
  const settings = `crossfile: true
typingDelay: soon
checks:
  - core.NulDereference
analyzerConfig:
  max-nodes: many
extraFlags: [-DBY=0]
`;
  const [result] = await project({ "a.c": DIVISION, ".bugpath.yaml": settings }).analyze();
  expect(complaints(result)).toEqual([
    "1: unknown setting `crossfile`; did you mean `crossFile`?",
    "2: `typingDelay` expects a non-negative integer, not `soon`",
    "4: unknown checker, group or profile `core.NulDereference`; did you mean `core.NullDereference`?",
    "6: `max-nodes` expects a non-negative integer, not `many`",
  ]);
  expect(found(result)).toEqual([REPORT]);
});

test("settings that are not valid YAML are told by line", async () => {
  const [result] = await project({
    "a.c": DIVISION,
    ".bugpath.yaml": "extraFlags: [-DBY=0]\nchecks: [core\n",
  }).analyze();
  expect([complaints(result), found(result)]).toEqual([[expect.stringMatching(/^[23]: not valid YAML/)], [REPORT]]);
});

test("a folder has the nearest settings, whose paths start beside them", async () => {
  const box = project({
    ".bugpath.yaml": "extraFlags: [-DBY=1]\nexclude: [vendor, '*_gen.c']\n",
    "b.c": DIVISION,
    "vendor/deep/c.c": "broken",
    "src/table_gen.c": "broken",
    "lib/.bugpath.yaml": "extraFlags: [-include by.h]\n",
    "lib/by.h": "#define BY 0\n",
    "lib/sub/a.c": DIVISION,
  });
  const results = await box.analyze();
  expect([results.map(({ file }) => file), found(results)]).toEqual([[box.at("b.c"), box.at("lib/sub/a.c")], [REPORT]]);
});

test("a running workspace sees settings change, and says which files that concerns", async () => {
  const box = project({ "a.c": DIVISION, ".bugpath.yaml": "extraFlags: [-DBY=1]\n" });
  const workspace = box.open();
  expect(found(await workspace.analyzeFile(box.at("a.c")))).toEqual([]);
  box.write(".bugpath.yaml", "extraFlags: [-DBY=0]\n");
  expect(workspace.filesChanged([box.at("unrelated.h")])).toEqual([]);
  expect(workspace.filesChanged([box.at(".bugpath.yaml")])).toEqual([box.at("a.c")]);
  expect(found(await workspace.analyzeFile(box.at("a.c")))).toEqual([REPORT]);
});

test("a file is analyzed under each of its commands, and one that is not listed borrows a neighbour's", async () => {
  const commands = ["1", "0"].map((by) => ({ file: "a.c", arguments: ["cc", `-DBY=${by}`, "-c", "a.c"] }));
  const listed = JSON.stringify([...commands, { file: "b.c" }], undefined, 1);
  const box = project({ "a.c": DIVISION, "new.c": DIVISION, "compile_commands.json": listed });
  const workspace = box.open();
  const result = await workspace.analyzeFile(box.at("a.c"));
  expect([found(result), complaints(result)]).toEqual([
    [REPORT],
    [expect.stringMatching(/^20: .*left out: it has neither/)],
  ]);
  expect(await workspace.analyzeFile(box.at("new.c"))).toMatchObject({
    problems: [],
    setup: { origin: { kind: "neighbour", neighbour: box.at("a.c") } },
  });
});

test("a header is analyzed in the context of a file that includes it, and so is an included .c file", async () => {
  const box = project({
    "part.h": `static ${DIVISION}`,
    "part.c": DIVISION.replace("divide", "other"),
    "main.c": '#define BY 0\n#include "part.h"\n#include "part.c"\n',
  });
  const workspace = box.open();
  const header = await workspace.analyzeFile(box.at("part.h"));
  expect([header.setup.includer, found(header)]).toEqual([box.at("main.c"), ["part.h:3 core.DivideZero"]]);
  expect(found(await workspace.analyzeFile(box.at("main.c")))).toEqual([
    "part.c:3 core.DivideZero",
    "part.h:3 core.DivideZero",
  ]);
});
