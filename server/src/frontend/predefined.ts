import type { Dialect } from "./options";
import { ARCHITECTURES, isWindows, type Platform, SYSTEMS } from "./platform";
import type { Target } from "./target";

/** A compiler's own macros: from the name, with any parameter list, to the replacement. */
export type Macros = Readonly<Record<string, string>>;

type Rank = "char" | "short" | "int" | "long" | "long long";

const STDC_VERSIONS = { 1989: undefined, 1999: "199901L", 2011: "201112L", 2017: "201710L", 2023: "202311L" };
const SUFFIXES: Readonly<Record<Rank, string>> = { char: "", short: "", int: "", long: "L", "long long": "LL" };

/** MANT_DIG, DIG, DECIMAL_DIG, MIN_EXP, MAX_EXP, MIN_10_EXP, MAX_10_EXP; then MAX, MIN, EPSILON, DENORM_MIN. */
const FLOAT_FORMATS = {
  binary32: "24 6 9 (-125) 128 (-37) 38 3.40282347e+38 1.17549435e-38 1.19209290e-7 1.40129846e-45",
  binary64:
    "53 15 17 (-1021) 1024 (-307) 308 1.7976931348623157e+308 2.2250738585072014e-308 2.2204460492503131e-16 4.9406564584124654e-324",
  x87: "64 18 21 (-16381) 16384 (-4931) 4932 1.18973149535723176502e+4932 3.36210314311209350626e-4932 1.08420217248550443401e-19 3.64519953188247460253e-4951",
  binary128:
    "113 33 36 (-16381) 16384 (-4931) 4932 1.18973149535723176508575932662800702e+4932 3.36210314311209350626267781732175260e-4932 1.92592994438723585305597794258492732e-34 6.47517511943802511092443895822764655e-4966",
};
const FLOAT_FIELDS = "MANT_DIG DIG DECIMAL_DIG MIN_EXP MAX_EXP MIN_10_EXP MAX_10_EXP MAX MIN EPSILON DENORM_MIN";

/** Microsoft's keywords that say nothing to the analysis, or have another spelling. */
const MICROSOFT_KEYWORDS = macrosOf([
  ...["__cdecl", "_cdecl", "__stdcall", "_stdcall", "__fastcall", "_fastcall", "__thiscall", "__vectorcall"].map(
    (convention) => `${convention}=`,
  ),
  ...["__unaligned=", "__ptr32=", "__ptr64=", "__w64=", "__sptr=", "__uptr="],
  ...["__int8=char", "__int16=short", "__int32=int", "__int64=long long"],
  ...["__forceinline=__inline", "_inline=__inline", "__assume(x)=__builtin_assume(x)"],
]);

/** From `NAME` or `NAME=value`. */
function macrosOf(definitions: readonly string[]): Macros {
  return Object.fromEntries(definitions.map((text) => (text.includes("=") ? text.split("=") : [text, "1"])));
}

/** What a compiler for the platform would define, for when there is none to ask. */
export function macrosFor(platform: Platform, target: Target): Macros {
  const { architecture, system } = platform;
  const is64 = target.pointerSize === 8;
  const isX86 = architecture === "x86_64" || architecture === "i386" || architecture === "x32";
  const longDouble = target.longDoubleSize === 8 ? "binary64" : isX86 ? "x87" : "binary128";
  const msvcProcessor = architecture === "aarch64" ? "_M_ARM64" : is64 ? "_M_X64=100" : "_M_IX86=600";
  const orders = ["RELAXED", "CONSUME", "ACQUIRE", "RELEASE", "ACQ_REL", "SEQ_CST"];
  return {
    ...macrosOf([
      ...ARCHITECTURES[architecture].macros,
      ...SYSTEMS[system].macros,
      ...(system === "msvc" ? [msvcProcessor] : ["__GNUC__=12", "__GNUC_MINOR__=1", "__GNUC_PATCHLEVEL__=0"]),
      ...(system === "msvc" ? [] : ['__VERSION__="12.1.0"', "__FLT32_DIG__=6", "__USER_LABEL_PREFIX__="]),
      ...(isWindows(platform) && is64 ? ["_WIN64"] : []),
      ...(target.longSize === 8 && is64 ? ["__LP64__", "_LP64", "__SIZEOF_INT128__=16"] : []),
      ...orders.map((order, value) => `__ATOMIC_${order}=${value}`),
      ...["__STDC__", "__STDC_UTF_16__", "__STDC_UTF_32__", "__NO_INLINE__", "__CHAR_BIT__=8", "__FLT_RADIX__=2"],
      ...["__ORDER_LITTLE_ENDIAN__=1234", "__ORDER_BIG_ENDIAN__=4321", "__ORDER_PDP_ENDIAN__=3412"],
      `__BYTE_ORDER__=__ORDER_${target.bigEndian ? "BIG" : "LITTLE"}_ENDIAN__`,
      `__BIGGEST_ALIGNMENT__=${target.maxAlign}`,
      `__SIZEOF_POINTER__=${target.pointerSize}`,
      `__SIZEOF_DOUBLE__=${target.doubleSize}`,
      `__SIZEOF_LONG_DOUBLE__=${target.longDoubleSize}`,
      ...["__SIZEOF_FLOAT__=4", "__FLT_EVAL_METHOD__=0", "__DECIMAL_DIG__=__LDBL_DECIMAL_DIG__"],
    ]),
    ...integerMacros(target),
    ...floatMacros("FLT", "binary32", "F"),
    ...floatMacros("DBL", target.doubleSize === 4 ? "binary32" : "binary64", ""),
    ...floatMacros("LDBL", longDouble, "L"),
  };
}

function floatMacros(prefix: string, format: keyof typeof FLOAT_FORMATS, suffix: string): Macros {
  const values = FLOAT_FORMATS[format].split(" ").map((value) => (value.includes(".") ? value + suffix : value));
  return Object.fromEntries(FLOAT_FIELDS.split(" ").map((field, index) => [`__${prefix}_${field}__`, values[index]!]));
}

function integerMacros(target: Target): Macros {
  const { shortSize, intSize, longSize, longLongSize, sizeType, wcharType } = target;
  const sizes = { char: 1, short: shortSize, int: intSize, long: longSize, "long long": longLongSize };
  const rankOf = (bits: number) =>
    (["char", "int", "short", "long", "long long"] as const).find((rank) => sizes[rank] * 8 === bits)!;
  const macros: Record<string, string> = {};
  const describe = (name: string, rank: Rank, signed: boolean, sizeName?: string) => {
    const bits = sizes[rank] * 8;
    const suffix = (signed || sizes[rank] < intSize ? "" : "U") + SUFFIXES[rank];
    macros[`__${name}_TYPE__`] = `${signed ? "signed" : "unsigned"} ${rank}`;
    macros[`__${name}_MAX__`] = `${(1n << BigInt(bits - Number(signed))) - 1n}${suffix}`;
    macros[`__${name}_WIDTH__`] = String(bits);
    macros[`__${name}_C(c)`] = suffix ? `c ## ${suffix}` : "c";
    if (sizeName) macros[`__SIZEOF_${sizeName}__`] = String(sizes[rank]);
  };
  const describePair = (name: string, rank: Rank) => {
    describe(name, rank, true);
    describe(`U${name}`, rank, false);
  };
  describe("SCHAR", "char", true);
  describe("SHRT", "short", true, "SHORT");
  describe("INT", "int", true, "INT");
  describe("LONG", "long", true, "LONG");
  describe("LONG_LONG", "long long", true, "LONG_LONG");
  describe("SIZE", sizeType, false, "SIZE_T");
  describe("PTRDIFF", sizeType, true, "PTRDIFF_T");
  describe("WCHAR", wcharType.rank, wcharType.signed, "WCHAR_T");
  describe("WINT", wcharType.rank, false, "WINT_T");
  describe("SIG_ATOMIC", "int", true);
  describe("CHAR16", rankOf(16), false);
  describe("CHAR32", rankOf(32), false);
  describePair("INTPTR", sizeType);
  describePair("INTMAX", rankOf(64));
  for (const bits of [8, 16, 32, 64]) {
    for (const family of ["INT", "INT_LEAST", "INT_FAST"]) describePair(`${family}${bits}`, rankOf(bits));
  }
  macros.__WCHAR_MIN__ = wcharType.signed ? "(-__WCHAR_MAX__ - 1)" : "0";
  return macros;
}

/**
 * The text of `CompileOptions.predefined`: a compiler's macros, corrected for what the flags say, and with those that
 * make the C library's headers declare plain functions, which have models, in place of tables and checking wrappers.
 */
export function predefinedText(compiler: Macros, dialect: Dialect, target: Target): string {
  const when = (condition: boolean, value = "1") => (condition ? value : undefined);
  const isGnuC = "__GNUC__" in compiler;
  const macros: Record<string, string | undefined> = {
    ...(dialect.microsoft && !("__MINGW32__" in compiler) && MICROSOFT_KEYWORDS),
    ...compiler,
    __STDC_VERSION__: STDC_VERSIONS[dialect.standard],
    __STDC_HOSTED__: dialect.freestanding ? "0" : "1",
    __STRICT_ANSI__: when(isGnuC && !dialect.gnu),
    __GNUC_GNU_INLINE__: when(isGnuC && dialect.gnuInline),
    __GNUC_STDC_INLINE__: when(isGnuC && !dialect.gnuInline),
    __CHAR_UNSIGNED__: when(!target.charIsSigned),
    __STDC_EMBED_NOT_FOUND__: "0",
    __STDC_EMBED_FOUND__: "1",
    __STDC_EMBED_EMPTY__: "2",

    __BUGPATH__: "1",
    __clang_analyzer__: "1",
    __OPTIMIZE__: undefined,
    __BLOCKS__: undefined,
    __NO_CTYPE: when("__linux__" in compiler),
    _FORTIFY_SOURCE: when("__APPLE__" in compiler, "0"),
    _DONT_USE_CTYPE_INLINE_: when("__APPLE__" in compiler),
    __USE_MINGW_ANSI_STDIO: when("__MINGW32__" in compiler, "0"),
    __seg_fs: when("__SEG_FS" in compiler, "__attribute__((address_space(257)))"),
    __seg_gs: when("__SEG_GS" in compiler, "__attribute__((address_space(256)))"),
  };
  // A strict dialect has no macros outside the reserved names, such as `linux`.
  const defined = Object.entries(macros).filter(
    ([name, value]) => value !== undefined && (dialect.gnu || name[0] === "_"),
  );
  return defined.map(([name, value]) => `#define ${name} ${value}\n`).join("");
}
