import { type Target, X86_64_LINUX } from "./target";

export type System = Target["system"];

/** A processor and an operating system. Together they fix a `Target`, and the macros by which code tells them. */
export interface Platform {
  readonly architecture: ArchitectureName;
  readonly system: System;
  readonly bigEndian: boolean;
}

interface Architecture {
  /** The first part of a triple. */
  readonly pattern: RegExp;
  /** The first of these tells it apart. Each is `NAME` or `NAME=value`. */
  readonly macros: readonly string[];
  /** As on Linux, or on bare metal where there is no Linux. */
  readonly target: Target;
}

const LP64: Target = { ...X86_64_LINUX, vaList: "pointer" };
const ILP32: Target = {
  ...LP64,
  longSize: 4,
  pointerSize: 4,
  sizeType: "int",
  longDoubleSize: 8,
  longDoubleAlign: 8,
  maxAlign: 8,
};
const QUAD_ILP32: Target = { ...ILP32, longDoubleSize: 16, longDoubleAlign: 16, maxAlign: 16 };
const AAPCS = { charIsSigned: false, unnamedBitfieldsAlign: true, wcharType: { rank: "int", signed: false } } as const;

function sixteenBit(align: number, doubleSize: number): Target {
  const aligns = { longLongAlign: align, doubleAlign: align, longDoubleAlign: align, maxAlign: align };
  return { ...ILP32, ...aligns, intSize: 2, pointerSize: 2, doubleSize, longDoubleSize: doubleSize };
}

// prettier-ignore
export const ARCHITECTURES = {
  x32: { pattern: /^x32$/, macros: ["__ILP32__", "__x86_64__"], target: { ...QUAD_ILP32, vaList: "x86-64" } },
  x86_64: { pattern: /^(x86_64|amd64|x64)/, macros: ["__x86_64__", "__x86_64", "__amd64__"], target: X86_64_LINUX },
  i386: {
    pattern: /^(i[3-6]86|x86|ia32)$/,
    macros: ["__i386__", "__i386"],
    target: { ...ILP32, longLongAlign: 4, doubleAlign: 4, longDoubleSize: 12, longDoubleAlign: 4, maxAlign: 16 },
  },
  aarch64: {
    pattern: /^(aarch64|arm64)/,
    macros: ["__aarch64__", "__ARM_ARCH=8"],
    target: { ...LP64, ...AAPCS, vaList: "aarch64" },
  },
  arm: { pattern: /^(arm|thumb)/, macros: ["__arm__", "__ARM_EABI__"], target: { ...ILP32, ...AAPCS, vaList: "arm" } },
  riscv64: { pattern: /^riscv64/, macros: ["__riscv", "__riscv_xlen=64"], target: { ...LP64, charIsSigned: false } },
  riscv32: { pattern: /^riscv/, macros: ["__riscv", "__riscv_xlen=32"], target: { ...QUAD_ILP32, charIsSigned: false } },
  powerpc64: {
    pattern: /^(powerpc|ppc)64/,
    macros: ["__powerpc64__", "__powerpc__"],
    target: { ...LP64, charIsSigned: false },
  },
  powerpc: { pattern: /^(powerpc|ppc)/, macros: ["__powerpc__"], target: { ...QUAD_ILP32, charIsSigned: false } },
  mips64: { pattern: /^mips64/, macros: ["__mips64", "__mips__"], target: LP64 },
  mips: { pattern: /^mips/, macros: ["__mips__"], target: ILP32 },
  s390x: {
    pattern: /^s390x/,
    macros: ["__s390x__", "__s390__"],
    target: { ...LP64, charIsSigned: false, longDoubleAlign: 8, maxAlign: 8 },
  },
  loongarch64: { pattern: /^loong/, macros: ["__loongarch64", "__loongarch__"], target: LP64 },
  xtensa: { pattern: /^xtensa/, macros: ["__XTENSA__"], target: { ...ILP32, charIsSigned: false, maxAlign: 16 } },
  wasm32: { pattern: /^wasm32/, macros: ["__wasm32__", "__wasm__"], target: { ...QUAD_ILP32, sizeType: "long" } },
  avr: { pattern: /^avr$/, macros: ["__AVR__"], target: sixteenBit(1, 4) },
  msp430: { pattern: /^msp430/, macros: ["__MSP430__"], target: { ...sixteenBit(2, 8), charIsSigned: false } },
} as const satisfies Record<string, Architecture>;

export type ArchitectureName = keyof typeof ARCHITECTURES;
export const ARCHITECTURE_NAMES = Object.keys(ARCHITECTURES) as ArchitectureName[];

// prettier-ignore
export const SYSTEMS: Readonly<Record<System, { readonly pattern: RegExp; readonly macros: readonly string[] }>> = {
  linux: { pattern: /linux|android/, macros: ["__linux__", "__linux", "__unix__", "__unix", "__ELF__"] },
  mingw: { pattern: /mingw|windows-gnu/, macros: ["__MINGW32__", "_WIN32"] },
  msvc: { pattern: /windows|win32|msvc/, macros: ["_MSC_VER=1933", "_WIN32"] },
  darwin: { pattern: /darwin|apple|macos/, macros: ["__APPLE__", "__MACH__"] },
  freebsd: { pattern: /freebsd/, macros: ["__FreeBSD__=14", "__unix__", "__ELF__"] },
  bare: { pattern: /^/, macros: ["__ELF__"] },
};
export const SYSTEM_NAMES = Object.keys(SYSTEMS) as System[];

export const X86_64_LINUX_PLATFORM: Platform = { architecture: "x86_64", system: "linux", bigEndian: false };

/** Reads a triple such as `arm-none-eabi` or `x86_64-pc-windows-msvc`. Undefined if the processor is not known. */
export function platformOf(triple: string): Platform | undefined {
  const [processor = ""] = triple.split("-");
  const named = ARCHITECTURE_NAMES.find((name) => ARCHITECTURES[name].pattern.test(processor));
  if (!named) return undefined;
  return {
    architecture: named === "x86_64" && triple.endsWith("x32") ? "x32" : named,
    system: SYSTEM_NAMES.find((name) => SYSTEMS[name].pattern.test(triple))!,
    bigEndian: /(eb|_be)(v.*)?$/.test(processor) || /^(powerpc|ppc|mips|s390x)(64)?$/.test(processor),
  };
}

export function isWindows({ system }: Platform): boolean {
  return system === "mingw" || system === "msvc";
}

export function targetOf(platform: Platform): Target {
  const { architecture, system, bigEndian } = platform;
  const target: Target = { ...ARCHITECTURES[architecture].target, system, bigEndian };
  const doubleIsLongest = { longDoubleSize: 8, longDoubleAlign: 8 };
  if (isWindows(platform)) {
    return {
      ...target,
      ...((system === "msvc" || architecture === "aarch64") && doubleIsLongest),
      longSize: 4,
      longLongAlign: 8,
      doubleAlign: 8,
      charIsSigned: true,
      msBitfields: true,
      sizeType: target.pointerSize === 8 ? "long long" : "int",
      wcharType: { rank: "short", signed: false },
      vaList: "pointer",
    };
  }
  if (system === "darwin" && architecture === "aarch64") return { ...LP64, system, ...doubleIsLongest };
  return { ...target, shortEnums: system === "bare" && architecture === "arm" };
}

/** Such as "x86_64, 32-bit int, 64-bit long, 64-bit pointers, signed char, little-endian". */
export function describeTarget(processor: string, target: Target): string {
  return [
    processor,
    `${target.intSize * 8}-bit int`,
    `${target.longSize * 8}-bit long`,
    `${target.pointerSize * 8}-bit pointers`,
    target.charIsSigned ? "signed char" : "unsigned char",
    ...(target.shortEnums ? ["short enums"] : []),
    target.bigEndian ? "big-endian" : "little-endian",
  ].join(", ");
}
