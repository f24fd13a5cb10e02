import type { Target } from "./target";

export interface Dialect {
  /** The year of the standard. */
  readonly standard: 1989 | 1999 | 2011 | 2017 | 2023;
  /** `-std=gnu…`: `asm`, `typeof` and `inline` are keywords, and trigraphs are off. */
  readonly gnu: boolean;
  /** `-fms-extensions`, the default for Windows: a member may be an anonymous struct that is named by tag or typedef. */
  readonly microsoft: boolean;
  /** `inline` and `extern inline` mean what they did in GNU C89. */
  readonly gnuInline: boolean;
  /** `-fwrapv` or `-fno-strict-overflow`: signed overflow is defined. */
  readonly wrapsSigned: boolean;
  /** `-ffreestanding`. */
  readonly freestanding: boolean;
}

export interface IncludeDirectory {
  readonly path: string;
  /** `quote` is searched for `#include "…"` alone. */
  readonly kind: "quote" | "user" | "system";
}

/** `-D` (with `NAME`, `NAME=value` or `NAME(a)=value`) or `-U`. */
export interface MacroFlag {
  readonly kind: "define" | "undefine";
  readonly text: string;
}

/** All that decides what a file means, as plain data: it may cross threads and be hashed. */
export interface CompileOptions {
  readonly dialect: Dialect;
  readonly target: Target;
  /** In search order, absolute. The bundled headers are folders in this list like any other. */
  readonly includeDirectories: readonly IncludeDirectory[];
  /** The compiler's own macros, as lines of `#define`. */
  readonly predefined: string;
  /** In order, after `predefined`. */
  readonly macros: readonly MacroFlag[];
  /** `-include` and `-imacros`: looked for in `directory`, then as `#include "…"` would. */
  readonly forcedIncludes: readonly { readonly name: string; readonly macrosOnly: boolean }[];
  /** Where the compiler would run. */
  readonly directory: string;
}

export const DEFAULT_DIALECT: Dialect = {
  standard: 2017,
  gnu: true,
  microsoft: false,
  gnuInline: false,
  wrapsSigned: false,
  freestanding: false,
};
