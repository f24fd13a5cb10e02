import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parse } from "../../server/src/frontend/parser/parse";
import { PreambleCache } from "../../server/src/frontend/preprocessor/preamble";
import { preprocess } from "../../server/src/frontend/preprocessor/preprocess";
import { hostOf, SourceFile } from "../../server/src/frontend/source-file";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { spellType } from "../../server/src/frontend/type-spelling";
import { disk, folderWith, MAIN, toolchains } from "../preprocessor/harness";

export const RUNS = Number(process.env.BUGPATH_FUZZ_RUNS ?? 300);
export const SEED = Number(process.env.BUGPATH_FUZZ_SEED ?? 1);
const STANDALONE = standaloneOptions();

/** Parses a text among files that exist only in memory, and then every body that was put off. */
export function read(
  text,
  { files = {}, host = hostOf(files), standard = 2017, options = undefined, preambles = undefined } = {},
) {
  options ??= { ...STANDALONE, dialect: { ...STANDALONE.dialect, standard } };
  const parsed = parse(preprocess(new SourceFile(MAIN, text), options, host, preambles), options);
  const whole = parsed.unit.definitions.filter((definition) => definition.body()).map(({ symbol }) => symbol.name);
  const lost = parsed.problems.flatMap(({ skipped }) => skipped ?? []);
  return { ...parsed, whole, lost, messages: parsed.problems.map(({ message }) => message) };
}

/** As `read`, but any problem is thrown. */
export function accept(text, settings = {}) {
  const result = read(text, settings);
  const [problem] = result.problems;
  if (problem) throw new Error(`${problem.range.file}:${problem.range.start.line}: ${problem.message}`);
  return result.unit;
}

/** A real compiler, with the options that make bugpath see what it sees. */
export async function compilerWith(compiler, flags) {
  const { options } = await toolchains.resolve({ compiler, flags, directory: "/" });
  const preambles = new PreambleCache();
  const run = (text, more) =>
    spawnSync(compiler, ["-w", ...flags, ...more, "-xc", "-"], { input: text, encoding: "utf8", maxBuffer: 1 << 28 });
  return {
    accept: (text) => accept(text, { options, host: disk, preambles }),
    errors: (text) =>
      run(text, ["-fsyntax-only"])
        .stderr.split("\n")
        .filter((line) => line.includes("error")),
    preprocessed: (text) => run(text, ["-E", "-P"]).stdout,
    objectOf(text) {
      const file = path.join(folderWith(), "out.o");
      const { status, stderr } = run(text, ["-c", "-o", file]);
      if (status !== 0) throw new Error(stderr);
      return fs.readFileSync(file);
    },
  };
}

/** The last statement of `void f(void) { statements }`, an expression, as a tree. */
export function expressionIn(declarations, statements, settings = {}) {
  const unit = accept(`${declarations}\nvoid f(void) { ${statements}; }`, settings);
  return unit.definitions.at(-1).body().block.statements.at(-1).expression;
}

/** Implicit conversions are in angle brackets. */
export function show(node) {
  switch (node.kind) {
    case "integer":
    case "float":
      return String(node.value);
    case "variable":
      return node.variable.name;
    case "function":
      return node.symbol.name;
    case "cast":
      return (node.explicit ? `(${spellType(node.type)})` : `<${spellType(node.type)}>`) + show(node.operand);
    case "member":
      return `${show(node.base)}${node.arrow ? "->" : "."}${node.field.name ?? "?"}`;
    case "call":
      return `${show(node.callee.operand ?? node.callee)}(${node.args.map(show).join(", ")})`;
    default: {
      const parts = ["base", "index", "condition", "then", "otherwise", "left", "right", "operand"].flatMap(
        (key) => node[key] ?? [],
      );
      return `(${[node.operator ?? node.kind, ...parts.map(show)].join(" ")})`;
    }
  }
}

/** A seeded source of choices. */
export function chooser(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    oneIn: (count) => below(count) === 0,
    some: (limit, make) => Array.from({ length: 1 + below(limit) }, (_, index) => make(index)),
  };
}
