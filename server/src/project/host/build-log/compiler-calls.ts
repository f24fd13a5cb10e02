/** Turns the compiler calls of a build into the entries of a compilation database. */
import fs from "node:fs";
import path from "node:path";
import { kindOf } from "../../files/file-kind";
import { unwrap } from "../../planning/commands/command-words";

export interface Call {
  readonly directory: string;
  readonly words: readonly string[];
}

export interface DatabaseEntry {
  readonly directory: string;
  readonly file: string;
  readonly arguments: readonly string[];
}

/** With a target before it and a version after it, as `arm-none-eabi-gcc-12`. */
const COMPILER =
  /^(?:[\w.+-]+-)?(?:cc|gcc|g\+\+|c\+\+|clang|clang\+\+|clang-cl|c89|c99|tcc|icc|icx|icpx|cl)(?:-[\d.]+)?(?:-posix|-win32)?(?:\.exe)?$/;

export const isCompiler = (program: string) => COMPILER.test(path.win32.basename(program));

/** With one of these, nothing is compiled. */
const ONLY_PREPROCESSES = new Set(["-E", "-M", "-MM", "-###", "-cc1"]);
/** What follows one of these is no input, even if it is named like one. */
const TAKES_FILE = new Set(["-o", "-include", "-imacros", "-MF", "-MT", "-MQ"]);

function entriesOf({ directory, words }: Call): DatabaseEntry[] {
  const { compiler = "cc", arguments: written } = unwrap(words);
  if (!isCompiler(compiler) || written.some((word) => ONLY_PREPROCESSES.has(word))) return [];
  const isSource = (word: string, index: number) =>
    !word.startsWith("-") && !TAKES_FILE.has(written[index - 1] ?? "") && ["c", "c++"].includes(kindOf(word));
  return written.filter(isSource).map((source) => ({
    directory,
    file: path.resolve(directory, source),
    arguments: [compiler, ...written.filter((word, index) => word === source || !isSource(word, index))],
  }));
}

/** Sorted, and each once. Sources that the build removed again, or that only tried the compiler out, are left out. */
export function databaseOf(calls: readonly Call[]): DatabaseEntry[] {
  const isProbe = (file: string) =>
    /[\\/](CMakeFiles|meson-private)[\\/]/.test(file) && /CompilerId|CompilerABI|sanity/.test(file);
  const entries = calls.flatMap(entriesOf).filter(({ file }) => fs.existsSync(file) && !isProbe(file));
  const keyOf = ({ file, directory, arguments: [compiler = "", ...flags] }: DatabaseEntry) =>
    [file, directory, path.basename(compiler), ...flags].join("\0");
  const unique = new Map(entries.toReversed().map((entry) => [keyOf(entry), entry]));
  return [...unique.keys()].sort().map((key) => unique.get(key)!);
}
