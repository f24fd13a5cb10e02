import fs from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { storedPlist } from "../../server/src/formats/plist";
import { applyToText } from "../../server/src/project/results/apply-fixes";
import { textDigest } from "../../server/src/project/results/stored";
import { placeOf, reportAt } from "./reports";
import { sandbox } from "./sandbox";

const TEXT = "/* 日本語のコメントです */ int a = one;\r\nint b = two;\r\n";

function storedFixes(bytes) {
  const project = sandbox({ "real.c": bytes });
  const file = project.at("a.c");
  fs.symlinkSync("real.c", file);
  fs.chmodSync(file, 0o640);
  const fixing = (needle, text, more) => {
    const range = placeOf(file, TEXT, needle);
    return reportAt(range, { fix: { title: `Write ${text}`, edits: [{ range, text }] }, ...more });
  };
  const reports = [
    fixing("one", "1", { checker: "core.One" }),
    fixing("ne;", "0;", { checker: "core.Overlap" }),
    fixing("int b", "long b", { checker: "core.Hidden", review: { status: "intentional", reason: "" } }),
    fixing("two", "2", { checker: "unix.Two" }),
  ];
  project.write("results/a.plist", storedPlist({ file, reports, problems: [], sources: { [file]: textDigest(TEXT) } }));
  return project;
}

test.each([
  ["utf-8", true],
  ["utf-16le", true],
  ["shift_jis", false],
])("applies fixes in %s, keeps the link and the mode, and skips one that overlaps", (charset, addBOM) => {
  const project = storedFixes(iconv.encode(TEXT, charset, { addBOM }));
  expect(project.bugpath("fixit", "results")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/overlaps.*core.Overlap/),
  });
  const expected = iconv.encode(TEXT.replace("one", "1").replace("two", "2"), charset, { addBOM });
  expect(fs.readFileSync(project.at("real.c"))).toEqual(expected);
  expect(fs.statSync(project.at("a.c")).mode & 0o777).toBe(0o640);
  expect(fs.readdirSync(project.root).sort()).toEqual(["a.c", "real.c", "results"]);
});

test("lists without changing, chooses by checker, and then refuses the changed file", () => {
  const project = storedFixes(TEXT);
  expect(project.bugpath("fixit", "results", "--list").stdout).toContain("  -int b = two;\n  +int b = 2;\n");
  project.bugpath("fixit", "results", "--file", "*/other.c");
  expect(project.read("a.c")).toBe(TEXT);
  project.bugpath("fixit", "results", "--checker-name", "unix");
  expect(project.bugpath("fixit", "results")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("has changed"),
  });
  expect(project.read("a.c")).toBe(TEXT.replace("two", "2"));
});

test("a fix is taken whole or not at all, and an include that two need is added once", () => {
  const edit = (line, from, to, text) => ({
    range: { file: "", start: { line, column: from }, end: { line, column: to } },
    text,
  });
  const include = edit(1, 1, 1, "#include <x.h>\n");
  const fixes = [
    [include, edit(2, 1, 2, "A")],
    [include, edit(2, 3, 4, "C")],
    [edit(2, 5, 6, "E"), edit(2, 1, 1, "!")],
  ];
  expect(applyToText("\na c e", fixes)).toEqual({ text: "#include <x.h>\n\nA C e", applied: [true, true, false] });
});
