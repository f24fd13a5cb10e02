import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { lexWords } from "../../server/src/frontend/lexer/lexer";
import { spellWord } from "../../server/src/frontend/lexer/words";
import { preprocess } from "../../server/src/frontend/preprocessor/preprocess";
import { hostOf, SourceFile } from "../../server/src/frontend/source-file";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { DiskSources } from "../../server/src/project/files/disk-sources";
import { Toolchains } from "../../server/src/project/planning/toolchain/toolchains";
import { spell } from "../../server/src/support/names";

export const MAIN = "/p/main.c";
const STANDALONE = standaloneOptions();
export const toolchains = new Toolchains({ projectRoots: [], trustedCompilers: [], cacheFolder: undefined });
export const disk = new DiskSources();

/** Preprocesses a text among files that exist only in memory. */
export function run(text, files = {}, options = {}) {
  return preprocess(new SourceFile(MAIN, text), { ...STANDALONE, ...options }, hostOf(files));
}

export function spellings({ tokens }) {
  return Array.from(tokens.names.subarray(0, -1), spell);
}

export function problems({ tokens }) {
  return tokens.flaws.map(({ problem }) => problem);
}

/** The tokens with one space between each two. Any problem is thrown. */
export function expand(text, files = {}, options = {}) {
  const result = run(text, files, options);
  if (problems(result).length > 0) throw new Error(problems(result)[0].message);
  return spellings(result).join(" ");
}

/** What `compiler -E` makes of a text; undefined if it finds an error. */
export function reference(text, flags = [], compiler = "gcc") {
  const options = { input: text, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, stdout, error } = spawnSync(compiler, ["-E", "-P", "-w", "-xc", ...flags, "-"], options);
  if (error) throw error;
  return status === 0 ? lexWords(stdout.replace(/^\s*#\s*pragma.*$/gm, "")).map(spellWord) : undefined;
}

export function includesOf(headers) {
  return headers
    .trim()
    .split(/\s+/)
    .map((header) => `#include <${header}>\n`)
    .join("");
}

/** A folder with these files, for the length of one test. A text that starts with `#!` is executable. */
export function folderWith(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries<string | Buffer>(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, contents, { mode: String(contents).startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}

export function flagsOfPackage(name) {
  return execFileSync("pkg-config", ["--cflags", name], { encoding: "utf8" }).split(/\s+/).filter(Boolean);
}
