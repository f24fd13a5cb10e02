/** The flags of a compile command that clang may be given: those that say what the code means, and run nothing. */
import path from "node:path";
import { expandResponseFiles } from "../../planning/toolchain/response-files";
import type { CompileCommand } from "../../workspace-interface";

const PLAIN = new RegExp(
  `^(?:${[
    String.raw`--?std=[\w+:]+`,
    String.raw`-stdlib=[\w+]+`,
    String.raw`--target=\w[\w.-]*`,
    String.raw`-m(?:16|32|64|x32|thumb|arm|(?:no-)?(?:sse|ssse|avx|fma|bmi|aes)[\w.]*|(?:arch|cpu|fpu|float-abi)=[\w.+-]+)`,
    String.raw`-O[0-3sgz]?|-ansi|-pthread|-nostdinc(?:\+\+)?|-nostdlibinc`,
    String.raw`-f(?:no-)?(?:exceptions|rtti|(?:un)?signed-char|short-enums|short-wchar|char8_t|coroutines|ms-extensions|ms-compatibility|declspec|builtin|freestanding|wrapv|pic|PIC|pie|PIE|sized-deallocation|aligned-new|operator-names|access-control)`,
  ].join("|")})$`,
);
const VALUED = /^(-isystem|-iquote|-idirafter|-isysroot|-include|-imacros|--sysroot=?|-target|[-/][IDU])(.*)$/s;
/** What follows one of these is its value, however much it looks like a flag of its own. */
const SKIPS_NEXT = /^(-X\w+|-mllvm|-o|-M[FTQ]|-include-pch|-isystem-after|-wrapper)$/;

/**
 * Paths come out absolute, and a macro must start like a name. So no value starts with `@`, which clang would read as
 * a file of further flags.
 */
export function safeClangFlags(
  { arguments: written, directory, compiler }: CompileCommand,
  warn: (message: string) => void,
): string[] {
  const words = [...expandResponseFiles(written, directory, warn)];
  const takesSlashes = /(^|[\\/-])cl(\.exe)?$/i.test(compiler ?? "");
  const safe: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, flag, joined] = VALUED.exec(word) ?? [];
    if (SKIPS_NEXT.test(word)) words.shift();
    else if (PLAIN.test(word)) safe.push(word);
    else if (flag && (takesSlashes || flag.startsWith("-"))) {
      safe.push(...valued(flag.replace("/", "-").replace("=", ""), joined || (words.shift() ?? ""), directory));
    }
  }
  return safe;
}

function valued(flag: string, value: string, directory: string): string[] {
  if (flag === "-D" || flag === "-U") return /^[A-Za-z_]/.test(value) ? [flag + value] : [];
  if (flag === "-target") return [`--target=${value}`].filter((word) => PLAIN.test(word));
  return [flag, path.resolve(directory, value)];
}
