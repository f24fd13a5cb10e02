import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { bundledHeader, bundledPaths } from "../../server/src/frontend/headers/bundled";
import { isBundledPath } from "../../server/src/frontend/headers/folders";
import { preprocess } from "../../server/src/frontend/preprocessor/preprocess";
import { SourceFile } from "../../server/src/frontend/source-file";
import { disk, folderWith, includesOf, MAIN, problems, reference, spellings, toolchains } from "./harness";
import { HEADER_SETS } from "./header-sets";

test.each(HEADER_SETS)("the headers of $name give the compiler's tokens", async ({ compiler, flags, headers }) => {
  const text = includesOf(headers);
  const { options } = await toolchains.resolve({ compiler, flags: flags(), directory: "/" });
  // For the comparison, both sides read the compiler's own freestanding headers, and have the same macros.
  const includeDirectories = options.includeDirectories.filter((folder) => !isBundledPath(folder.path));
  const persona = options.predefined.match(/(__clang_analyzer__|__NO_CTYPE|__USE_MINGW_ANSI_STDIO) \d/g);
  const defines = persona.map((macro) => `-D${macro.replace(" ", "=")}`);
  const features = ["-D__has_feature(x)=0", "-D__has_extension(x)=0"];
  const macros = [...options.macros, ...features.map((flag) => ({ kind: "define", text: flag.slice(2) }))];
  const result = preprocess(new SourceFile(MAIN, text), { ...options, includeDirectories, macros }, disk);
  expect(problems(result)).toEqual([]);
  const ours = spellings(result);
  const theirs = reference(text, [...flags(), ...defines, ...features], compiler);
  const differs = theirs.findIndex((token, at) => token !== ours[at]);
  const around = (tokens) =>
    differs < 0 ? tokens.length : tokens.slice(Math.max(differs - 20, 0), differs + 20).join(" ");
  expect(around(ours)).toBe(around(theirs));
});

test("gcc accepts the bundled headers, each alone and all together", () => {
  const paths = bundledPaths();
  const inner = (file) => file.split("/").slice(2).join("/");
  const names = paths.map((file) => file.split("/").slice(3).join("/"));
  const folder = folderWith({
    ...Object.fromEntries(paths.map((file) => [inner(file), bundledHeader(file).text])),
    "all.c": includesOf(names.filter((name) => name !== "stdnoreturn.h").join(" ")),
    ...Object.fromEntries(names.map((name, index) => [`${index}.c`, includesOf(name)])),
  });
  const sources = ["all.c", ...names.map((_, index) => `${index}.c`)].map((name) => path.join(folder, name));
  const flags = ["-fsyntax-only", "-nostdinc", "-Werror=builtin-declaration-mismatch", "-Iinclude", "-Ilibc"];
  expect(execFileSync("gcc", [...flags, ...sources], { cwd: folder, encoding: "utf8", stdio: "pipe" })).toBe("");
});
