// Plugins that were written for release 0.1.0 see and report what they did then.
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "./declarations";
import { fixture, library, linesOf, readFixture, TARGET, workspace } from "./workspace";

const { at, reports } = workspace("plugins");
const { analyzeCode, defineChecker } = library();
const probe = (more) => defineChecker({ name: "example.Probe", summary: "", cwe: 0, profiles: ["default"], ...more });

describe("on the command line", () => {
  let all;
  beforeAll(() => {
    buildSync({ entryPoints: [at("typed.ts")], outfile: at("typed.cjs"), format: "cjs" });
    const plugins = ["channels", "library", "typed"].flatMap((name) => ["--plugin", `${name}.cjs`]);
    all = reports("check", ".", "-j2", ...plugins, ...TARGET);
  });
  /** What the plugins say of one analyzed function. */
  const saidOf = (name) =>
    all.flatMap(({ message }) => (message.startsWith(`${name}: `) ? message.slice(name.length + 2) : []));

  test.each([
    ["small_leak", ["left open after 1 sent"]],
    ["small_ignored", ["left open after 0 sent"]],
    ["small_late", ["channel_send after close"]],
    ["small_twice", ["channel_close after close"]],
    ["small_right", []],
    ["small_kept", []],
    ["deep_leak", ["left open after 1 sent"]],
    ["deep_ignored", ["left open after 0 sent"]],
    ["deep_late", ["channel_send after close"]],
    ["deep_twice", ["channel_close after close"]],
    ["deep_right", []],
  ])("a resource is followed through wrappers in another file: %s", (name, said) => {
    expect(saidOf(name)).toEqual(said);
  });

  test("its notes in those wrappers are steps of the report", () => {
    const steps = all.find(({ message }) => message.startsWith("deep_twice")).bug_path_events;
    const inWrappers = steps.filter(({ file }) => file.path === at("wrappers.c")).map(({ message }) => message);
    expect(inWrappers).toEqual(expect.arrayContaining(["The channel is opened", "The channel is closed"]));
  });

  test("`path.update` edits the record of one path, and makes none", () => {
    expect(saidOf("siblings")).toEqual(["left open after 1 sent"]);
    expect(saidOf("no_record")).toEqual([]);
  });

  test("`evaluate` is all that a function does, if the release had no model of it", () => {
    expect(saidOf("no_row")).toEqual(["0", "5"]);
    expect(saidOf("no_row_no_checks")).toEqual(["0"]);
    const inFile = all.filter(({ file }) => file.path === at("library.c"));
    expect(inFile.filter((report) => !report.checker_name.startsWith("example."))).toEqual([]);
  });

  test.each([
    ["the release's own models come before `evaluate`", "with_row", ["unknown"]],
    ["so do its checkers", "with_checker", ["unknown"]],
    ["`before` runs for a function with a model", "before_row", ["before strdup(text)"]],
    ["`after` gets the model's result", "after_row", ["after strlen: 4"]],
    ["a name may be a prefix", "by_prefix", ["7"]],
    ["`false` leaves the call to others", "left_to_others", ["unknown"]],
    ["`evaluate` may fork", "forked", ["1", "2"]],
    ["the program's own function is not taken", "own_body", ["1"]],
    ["unless `overrides` names it", "own_body_overridden", ["42"]],
  ])("%s", (_, name, said) => expect(saidOf(name)).toEqual(said));

  test("`CallEvent.body` is the callee's code, also from another file", () => {
    expect(saidOf("bodies")).toEqual([
      "local_helper calls abs",
      "declined has no body",
      "abs has no body",
      "small_send calls channel_send",
    ]);
  });

  test("the typed plugin runs", () => {
    const leases = all.filter((report) => report.checker_name === "example.Lease");
    expect(leases.map(({ line }) => line)).toEqual([4]);
  });
});

test("`evaluate` takes a POSIX function once its model is turned off", async () => {
  const checkers = [probe({ on: { evaluate: { getpid: (path) => path.returns(0) } } })];
  const source = "#include <unistd.h>\nint f(void) { return 1 / getpid(); }";
  const found = async (ModelPOSIX) => {
    const checkerConfig = { "unix.StdCLibraryFunctions:ModelPOSIX": ModelPOSIX };
    return (await analyzeCode(source, { checkers, checkerConfig })).reports.map(({ checker }) => checker);
  };
  expect(await found(true)).toEqual([]);
  expect(await found(false)).toEqual(["core.DivideZero"]);
});

describe("`needs`", () => {
  const needing = (needs, on = {}) => ({ checks: ["-all", "example"], checkers: [probe({ needs, on })] });

  test("takes the name of each family and each check that it took", async () => {
    const checks = JSON.parse(readFixture("stored/checkers.json.gz")).map(({ name }) => name);
    // The statistical checks are no checkers of the engine.
    const names = [...linesOf("stored/families.txt"), ...checks.filter((name) => !name.startsWith("statisticsbased"))];
    const on = { division: (path) => path.report("ran") };
    const { reports } = await analyzeCode("int f(int n) { return n / 2; }", needing(names, on));
    expect(reports.map(({ message }) => message)).toEqual(["ran"]);
  });

  test("refuses another", () =>
    expect(analyzeCode("", needing(["unix.NoSuchModeling"]))).rejects.toThrow("unix.NoSuchModeling"));
});

describe("the package", () => {
  test("exports each value that it did", () => {
    const exported = Object.entries(library()).map(
      ([name, it]) => `${name} ${typeof it === "number" ? it : typeof it}`,
    );
    expect(linesOf("stored/exported.txt").filter((line) => !exported.includes(line))).toEqual([]);
  });

  test("declares each name and member that it did, and the typed plugin compiles", () => {
    const { errors, names } = compile(fixture("plugins/typed.ts"));
    expect(errors).toEqual([]);
    expect(linesOf("stored/declared.txt").filter((name) => !names.includes(name))).toEqual([]);
  });
});
