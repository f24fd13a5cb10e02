// The names, flags, settings and models that release 0.1.0 took are still taken, and mean the same.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { linesOf, optionsIn, readFixture, TARGET, workspace } from "./workspace";

const released = JSON.parse(readFixture("stored/checkers.json.gz"));
const [project, models] = [workspace("settings"), workspace("models")];

describe("the command line", () => {
  const { run, output, write } = workspace();

  test("has each flag, and each choice of one", () => {
    const flags = linesOf("stored/flags.txt");
    const commands = new Set(flags.map((line) => line.split(" ")[0]));
    const today = [...commands].flatMap((command) => optionsIn(command, output(command, "--help")));
    expect(flags.filter((flag) => !today.includes(flag))).toEqual([]);
  });

  test("lists each checker with its older names, its profiles and its options", () => {
    const today = new Map(JSON.parse(output("checkers", "--format", "json")).map((check) => [check.name, check]));
    for (const { name, enabled, aliases, profiles, options } of released) {
      expect(today.get(name), name).toMatchObject({
        ...(enabled && { enabled }),
        aliases: expect.arrayContaining(aliases),
        profiles: expect.arrayContaining(profiles),
        options: expect.arrayContaining(options.map(({ name, expects }) => expect.objectContaining({ name, expects }))),
      });
    }
  });

  test("takes each name of a checker, a group, a profile or a label", () => {
    const groupsOf = (name) => name.split(".").map((_, index, parts) => parts.slice(0, index + 1).join("."));
    const names = new Set([
      ...released.flatMap(({ name, aliases, profiles, labels }) => [groupsOf(name), aliases, profiles, labels].flat()),
      ...["clang-analyzer-unix.Malloc", "clangsa:unix.Malloc", "checker:unix.Malloc", "prefix:unix", "group:unix"],
      ...["unix.*", "all", "cwe:CWE-416", "cert:exp34-c", "guideline:sei-cert"],
      ...linesOf("stored/clang-names.txt"),
    ]);
    const lacking = linesOf("stored/clang-names-off.txt").flatMap((name) => ["-d", name]);
    const words = [...names].flatMap((name) => ["-d", name, "-e", name]);
    expect(run("checkers", ...lacking, ...words)).toMatchObject({ status: 0, stderr: "" });
    expect(run("checkers", "-e", "unix.NoSuchCheck").status).toBe(1);
  });

  test("takes each option of a checker and of the engine", () => {
    const rules = write("taint.yaml", "Sinks:\n  - { Name: query, Args: [0] }\n");
    const valueOf = (option) => (option.expects.includes("file") ? rules : option.default || option.default.toString());
    const ofCheckers = released.flatMap(({ options }) => options).map((option) => `${option.name}=${valueOf(option)}`);
    const words = [
      ...ofCheckers.flatMap((option) => ["--checker-config", option]),
      // As in clang, the engine's flag takes those of the checkers too.
      ...[...ofCheckers, ...linesOf("stored/engine-options.txt")].flatMap((option) => ["--analyzer-config", option]),
    ];
    write("empty.c", "int n;\n");
    expect(run("check", "empty.c", "-q", ...words, ...TARGET)).toMatchObject({ status: 0, stderr: "" });
    expect(run("check", "empty.c", "--analyzer-config", "no-such-option=1").status).toBe(1);
  });
});

test("each key of the settings is read", () => {
  const { at, home, run } = project;
  const own = path.join(home, ".config/bugpath");
  fs.mkdirSync(own, { recursive: true });
  fs.copyFileSync(at("own.yaml"), path.join(own, "settings.yaml"));
  fs.copyFileSync(at("plugin.cjs"), path.join(own, "plugin.cjs"));

  const { status, stdout, stderr } = run("check", ".", "-q", "-j1", "--format", "json");
  // A key or a value that is not understood gets a warning.
  expect({ status, stderr }).toEqual({ status: 2, stderr: "" });
  const { reports } = JSON.parse(stdout);
  expect(
    reports.map((it) => `${path.basename(it.file.path)}:${it.line} ${it.checker_name} ${it.review_status}`),
  ).toEqual([
    "main.c:8 core.BitwiseShift confirmed",
    "main.c:11 unix.UncheckedNull unreviewed",
    "main.c:13 core.DivideZero unreviewed",
    "main.c:15 example.Greeter unreviewed",
    "main.c:19 statisticsbased.UncheckedReturnValue unreviewed",
    "vendor.h:1 core.NullDereference unreviewed",
  ]);
  const contextFree = ["main.c", "Hello", "voidplugged_in(void){greet();}", 22, 22].join("|||");
  expect(reports[3].report_hash).toBe(createHash("md5").update(contextFree).digest("hex"));
});

test("each key and each word of a model has its meaning", () => {
  expect(models.run("check", ".", "--verify", "-j1", ...TARGET)).toMatchObject({ status: 0, stdout: "", stderr: "" });
});
