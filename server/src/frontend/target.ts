/** The machine that the code is compiled for. Sizes and alignments are in bytes. */
export interface Target {
  readonly system: "linux" | "mingw" | "msvc" | "darwin" | "freebsd" | "bare";
  readonly shortSize: number;
  readonly intSize: number;
  readonly longSize: number;
  readonly longLongSize: number;
  readonly pointerSize: number;
  readonly doubleSize: number;
  readonly longDoubleSize: number;
  /** Alignments inside a struct, which on i386 are less than the sizes. */
  readonly longLongAlign: number;
  readonly doubleAlign: number;
  readonly longDoubleAlign: number;
  /** What a bare `__attribute__((aligned))` means, and the most that any scalar needs. */
  readonly maxAlign: number;
  readonly charIsSigned: boolean;
  readonly shortEnums: boolean;
  readonly bigEndian: boolean;
  readonly msBitfields: boolean;
  /** Whether an unnamed bit-field adds to its struct's alignment, as on ARM. */
  readonly unnamedBitfieldsAlign: boolean;
  readonly sizeType: "int" | "long" | "long long";
  readonly wcharType: { readonly rank: "short" | "int" | "long"; readonly signed: boolean };
  readonly vaList: "x86-64" | "aarch64" | "arm" | "pointer";
}

export const X86_64_LINUX: Target = {
  system: "linux",
  shortSize: 2,
  intSize: 4,
  longSize: 8,
  longLongSize: 8,
  pointerSize: 8,
  doubleSize: 8,
  longDoubleSize: 16,
  longLongAlign: 8,
  doubleAlign: 8,
  longDoubleAlign: 16,
  maxAlign: 16,
  charIsSigned: true,
  shortEnums: false,
  bigEndian: false,
  msBitfields: false,
  unnamedBitfieldsAlign: false,
  sizeType: "long",
  wcharType: { rank: "int", signed: true },
  vaList: "x86-64",
};
