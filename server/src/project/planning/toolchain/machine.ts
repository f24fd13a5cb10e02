import { win32 } from "node:path";
import type { Dialect } from "../../../frontend/options";
import {
  ARCHITECTURE_NAMES,
  type ArchitectureName,
  ARCHITECTURES,
  type Platform,
  platformOf,
  SYSTEM_NAMES,
  SYSTEMS,
  targetOf,
  X86_64_LINUX_PLATFORM,
} from "../../../frontend/platform";
import type { Macros } from "../../../frontend/predefined";
import type { Target } from "../../../frontend/target";
import type { Flags } from "./flags";

/** What `-m32`, `-m64` and `-mx32` make of a processor. */
const WIDTH_FLAGS: Readonly<Record<string, Partial<Record<ArchitectureName, ArchitectureName>>>> = {
  "-m32": { x86_64: "i386", powerpc64: "powerpc" },
  "-m64": { i386: "x86_64", powerpc: "powerpc64" },
  "-mx32": { x86_64: "x32" },
};

/** The triple that a command asks for, by a flag or by its compiler's name, as `arm-none-eabi-gcc` does. */
export function requestedTriple(compiler: string | undefined, flags: Flags): string | undefined {
  if (flags.triple !== undefined) return flags.triple;
  if (flags.isMicrosoft) return `${/[\\/]x86[\\/]cl\.exe$/i.test(compiler ?? "") ? "i686" : "x86_64"}-pc-windows-msvc`;
  const prefix = /^(.+)-(gcc|cc|clang)\b/.exec(win32.basename(compiler ?? ""))?.[1];
  return prefix !== undefined && platformOf(prefix) ? prefix : undefined;
}

/** On Windows this is MinGW, under which code takes the branches that need none of Microsoft's own headers. */
export function hostPlatform(): Platform {
  return (
    platformOf(`${process.arch}-${process.platform === "win32" ? "mingw" : process.platform}`) ?? X86_64_LINUX_PLATFORM
  );
}

export function withWidthFlags(platform: Platform, { machineFlags }: Flags): Platform {
  const flag = machineFlags.findLast((word) => word in WIDTH_FLAGS);
  return { ...platform, architecture: WIDTH_FLAGS[flag ?? ""]?.[platform.architecture] ?? platform.architecture };
}

/** Undefined for a processor that is not known. */
export function platformOfMacros(macros: Macros): Platform | undefined {
  const holds = (definition = "") => definition.split("=")[0]! in macros;
  const pointerSize = Number(macros.__SIZEOF_POINTER__);
  const architecture = ARCHITECTURE_NAMES.find((name) => {
    const { macros: signs, target } = ARCHITECTURES[name];
    return holds(signs[0]) && target.pointerSize === pointerSize && (name !== "x32" || holds("__x86_64__"));
  });
  const system = SYSTEM_NAMES.find((name) => holds(SYSTEMS[name].macros[0])) ?? "bare";
  return architecture && { architecture, system, bigEndian: isBigEndian(macros) };
}

function isBigEndian(macros: Macros): boolean {
  return macros.__BYTE_ORDER__ === "__ORDER_BIG_ENDIAN__";
}

/** The macros give the sizes. What they do not say comes from the platform, or is the usual for such sizes. */
export function targetOfMacros(macros: Macros, platform: Platform | undefined): Target {
  const known = platform && targetOf(platform);
  const usual = known ?? { ...targetOf(X86_64_LINUX_PLATFORM), vaList: "pointer" };
  const sizeOf = (name: string, otherwise: number) => Number(macros[`__SIZEOF_${name}__`]) || otherwise;
  const maxAlign = known?.maxAlign ?? (Number(macros.__BIGGEST_ALIGNMENT__) || usual.maxAlign);
  const longLongSize = sizeOf("LONG_LONG", usual.longLongSize);
  const doubleSize = sizeOf("DOUBLE", usual.doubleSize);
  const longDoubleSize = sizeOf("LONG_DOUBLE", usual.longDoubleSize);
  const alignOf = (size: number, usualAlign: number) => Math.min(size, usualAlign, maxAlign);
  const { __SIZE_TYPE__: sizeType = "", __WCHAR_TYPE__: wchar = "" } = macros;
  return {
    ...usual,
    shortSize: sizeOf("SHORT", usual.shortSize),
    intSize: sizeOf("INT", usual.intSize),
    longSize: sizeOf("LONG", usual.longSize),
    pointerSize: sizeOf("POINTER", usual.pointerSize),
    longLongSize,
    doubleSize,
    longDoubleSize,
    longLongAlign: alignOf(longLongSize, usual.longLongAlign),
    doubleAlign: alignOf(doubleSize, usual.doubleAlign),
    longDoubleAlign: alignOf(longDoubleSize, usual.longDoubleAlign),
    maxAlign,
    charIsSigned: !("__CHAR_UNSIGNED__" in macros),
    shortEnums: macros.__ARM_SIZEOF_MINIMAL_ENUM === "1",
    bigEndian: isBigEndian(macros),
    sizeType: /long long/.test(sizeType) ? "long long" : /long/.test(sizeType) ? "long" : "int",
    wcharType: {
      rank: /short/.test(wchar) ? "short" : /long/.test(wchar) ? "long" : "int",
      signed: !/unsigned/.test(wchar),
    },
  };
}

/** The standard that a compiler takes when it is given no `-std`. */
export function defaultStandard(macros: Macros): Dialect["standard"] {
  const year = parseInt(macros.__STDC_VERSION__?.slice(0, 4) ?? "0");
  return year > 2017 ? 2023 : (([2017, 2011, 1999] as const).find((standard) => year >= standard) ?? 1989);
}
