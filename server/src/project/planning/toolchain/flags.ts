import { win32 } from "node:path";
import type { Dialect, MacroFlag } from "../../../frontend/options";
import type { Target } from "../../../frontend/target";
import type { Invocation } from "./compilation";

/** `after` is searched behind the compiler's own folders. */
export type DirectoryKind = "quote" | "user" | "system" | "after";

/** What a command's flags say. Paths are as written. */
export interface Flags {
  readonly directories: { readonly path: string; readonly kind: DirectoryKind }[];
  readonly macros: MacroFlag[];
  readonly forcedIncludes: { readonly name: string; readonly macrosOnly: boolean }[];
  /** These two go over the compiler's defaults. */
  dialect: Partial<Dialect>;
  target: Partial<Target>;
  /** Those that change a compiler's macros or folders, and are safe to give it. */
  readonly machineFlags: string[];
  triple?: string;
  sysroot?: string;
  includePrefix?: string;
  /** `-nostdinc` drops all of the compiler's folders, and `-nostdlibinc` those of the C library. */
  dropsHeaders?: "all" | "library";
  /** Whether the command is for cl or clang-cl. */
  readonly isMicrosoft: boolean;
}

type Handler = (flags: Flags, value: string) => void;

const directory =
  (kind: DirectoryKind, isPrefixed = false): Handler =>
  (flags, path) => {
    if (path !== "-") flags.directories.push({ path: isPrefixed ? (flags.includePrefix ?? "") + path : path, kind });
  };
const macro =
  (kind: MacroFlag["kind"]): Handler =>
  (flags, text) => {
    // With it, the C library's headers put wrappers in the place of the functions that have models.
    if (!/^_FORTIFY_SOURCE\b/.test(text)) flags.macros.push({ kind, text });
  };
const forced =
  (macrosOnly: boolean): Handler =>
  (flags, name) => {
    flags.forcedIncludes.push({ name, macrosOnly });
  };
const field =
  (name: "triple" | "sysroot" | "includePrefix"): Handler =>
  (flags, value) => {
    flags[name] = value;
  };
const ignored: Handler = () => undefined;

/** A value is joined to its flag, perhaps by `=` if that is a long one, or is the next word. */
// prettier-ignore
const VALUED: Readonly<Record<string, Handler>> = {
  "-I": directory("user"), "--include-directory": directory("user"), "-iquote": directory("quote"),
  "-isystem": directory("system"), "-imsvc": directory("system"), "-idirafter": directory("after"),
  "-isystem-after": directory("after"), "--include-directory-after": directory("after"),
  "-iprefix": field("includePrefix"), "-iwithprefix": directory("after", true),
  "-iwithprefixbefore": directory("user", true),
  "-D": macro("define"), "--define-macro": macro("define"),
  "-U": macro("undefine"), "--undefine-macro": macro("undefine"),
  "-include": forced(false), "--include": forced(false), "-imacros": forced(true), "--imacros": forced(true),
  "--sysroot": field("sysroot"), "-isysroot": field("sysroot"), "--target": field("triple"), "-target": field("triple"),
  "-arch": (flags, processor) => void (flags.triple ??= `${processor}-apple-darwin`),
  "-std=": standard, "--std": standard,
  // Their values might be taken for flags.
  "-o": ignored, "-MF": ignored, "-MT": ignored, "-MQ": ignored, "-Xlinker": ignored, "-Xassembler": ignored,
  "-mllvm": ignored, "-include-pch": ignored, "-L": ignored, "-B": ignored,
};

/** These may also start with `-`. */
// prettier-ignore
const MICROSOFT_VALUED: Readonly<Record<string, Handler>> = {
  "/I": directory("user"), "/external:I": directory("system"), "/imsvc": directory("system"),
  "/D": (flags, text) => macro("define")(flags, text.replace(/^(\w+)#/, "$1=")), "/U": macro("undefine"),
  "/FI": forced(false),
  "/std:": (flags, name) => standard(flags, name === "clatest" ? "gnu23" : name.replace(/^c/, "gnu")),
};

const dialect = (change: Partial<Dialect>) => (flags: Flags) => Object.assign(flags.dialect, change);
const target = (change: Partial<Target>) => (flags: Flags) => Object.assign(flags.target, change);

// prettier-ignore
const SWITCHES: Readonly<Record<string, (flags: Flags) => unknown>> = {
  "-ansi": (flags) => standard(flags, "c89"),
  "-pthread": (flags) => macro("define")(flags, "_REENTRANT"),
  "-nostdinc": (flags) => (flags.dropsHeaders = "all"),
  "-nostdlibinc": (flags) => (flags.dropsHeaders ??= "library"),
  "-fms-extensions": dialect({ microsoft: true }), "-fno-ms-extensions": dialect({ microsoft: false }),
  "-fplan9-extensions": dialect({ microsoft: true }),
  "-fgnu89-inline": dialect({ gnuInline: true }), "-fno-gnu89-inline": dialect({ gnuInline: false }),
  "-fwrapv": dialect({ wrapsSigned: true }), "-fno-strict-overflow": dialect({ wrapsSigned: true }),
  "-fno-wrapv": dialect({ wrapsSigned: false }),
  "-ffreestanding": dialect({ freestanding: true }), "-fhosted": dialect({ freestanding: false }),
  "-fsigned-char": target({ charIsSigned: true }), "-fno-unsigned-char": target({ charIsSigned: true }),
  "-funsigned-char": target({ charIsSigned: false }), "-fno-signed-char": target({ charIsSigned: false }),
  "/J": target({ charIsSigned: false }),
  "-fshort-enums": target({ shortEnums: true }), "-fno-short-enums": target({ shortEnums: false }),
  "-fshort-wchar": target({ wcharType: { rank: "short", signed: false } }),
  "-mms-bitfields": target({ msBitfields: true }), "-mno-ms-bitfields": target({ msBitfields: false }),
  "-mbig-endian": target({ bigEndian: true }), "-EB": target({ bigEndian: true }),
  "-mlittle-endian": target({ bigEndian: false }), "-EL": target({ bigEndian: false }),
  "-malign-double": target({ doubleAlign: 8, longLongAlign: 8 }),
  "-mlong-double-64": target({ longDoubleSize: 8, longDoubleAlign: 8 }),
};

/** None of these names a file, a program or a plugin, and no value can hold a path. */
const MACHINE_FLAG = new RegExp(
  `^(${[
    "-m(32|64|x32|arm|thumb|(big|little)-endian|(soft|hard)-float|long-double-\\d+|cmse|unicode)",
    "-m(arch|cpu|fpu|float-abi|abi|mcu|double)=\\w[\\w+.-]*",
    "-m(no-)?(mmx|s?sse|avx|fma|bmi|aes|vaes|sha|gfni|f16c|adx|crc|cx16|popcnt|lzcnt|v?pclmul|rdrnd|altivec|vsx)[\\w.]*",
    "-f(no-)?(short-wchar|pic|PIC|pie|PIE|fast-math|openmp)",
    "-E[BL]",
  ].join("|")})$`,
);

const STANDARDS: readonly (readonly [RegExp, Dialect["standard"]])[] = [
  [/^(89|90|1990|199409)$/, 1989],
  [/^(99|9x|1999)$/, 1999],
  [/^(11|1x|2011)$/, 2011],
  [/^(17|18|2017|2018)$/, 2017],
  [/^(23|2x|2y|2024)$/, 2023],
];

function standard(flags: Flags, name: string): void {
  const [, family, year = ""] = /^(c|gnu|iso9899:)(.*)$/.exec(name) ?? [];
  const known = STANDARDS.find(([years]) => years.test(year));
  if (known) flags.dialect = { ...flags.dialect, standard: known[1], gnu: family === "gnu" };
}

/** Longest first, so that `-include-pch` is not taken for `-include`. */
function byLength(handlers: Readonly<Record<string, Handler>>): [string, Handler][] {
  return Object.entries(handlers).sort(([a], [b]) => b.length - a.length);
}
const GCC_FORMS = byLength(VALUED);
const SLASH_FORMS = byLength({ ...VALUED, ...MICROSOFT_VALUED });
const MICROSOFT_FORMS = byLength({
  ...VALUED,
  ...MICROSOFT_VALUED,
  ...Object.fromEntries(Object.entries(MICROSOFT_VALUED).map(([name, handler]) => [`-${name.slice(1)}`, handler])),
});

/** Words that only hand the next one to a stage of the compiler. */
const HANDS_ON = new Set(["-Xclang", "-Xpreprocessor"]);

export function parseFlags({ compiler, flags: given }: Pick<Invocation, "compiler" | "flags">): Flags {
  const isMicrosoft =
    /^(clang-)?cl(-\d+)?(\.exe)?$/i.test(win32.basename(compiler ?? "")) || given.includes("--driver-mode=cl");
  const flags: Flags = {
    directories: [],
    macros: [],
    forcedIncludes: [],
    dialect: {},
    target: {},
    machineFlags: [],
    isMicrosoft,
  };
  // To gcc, /Data/a.c is a file. Flags that come without a compiler come without files too.
  const forms = isMicrosoft ? MICROSOFT_FORMS : compiler === undefined ? SLASH_FORMS : GCC_FORMS;
  const words = given
    .filter((word) => !HANDS_ON.has(word))
    .flatMap((word) => (word.startsWith("-Wp,") ? word.split(",").slice(1) : word.replace(/^[-/]clang:/, "")));
  for (let at = 0; at < words.length && !(isMicrosoft && words[at] === "--"); at++) {
    const word = words[at]!;
    if (MACHINE_FLAG.test(word)) flags.machineFlags.push(word);
    if (Object.hasOwn(SWITCHES, word)) SWITCHES[word]!(flags);
    const [name, handle] = forms.find(([prefix]) => word.startsWith(prefix)) ?? [];
    if (name === undefined || !handle) continue;
    const joined = word.slice(name.length);
    const value = joined === "" ? words[++at] : name.startsWith("--") ? joined.replace(/^=/, "") : joined;
    if (value) handle(flags, value);
  }
  return flags;
}
