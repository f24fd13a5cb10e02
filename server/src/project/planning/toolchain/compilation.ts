import type { CompileOptions } from "../../../frontend/options";

/** How one file is compiled. */
export interface Invocation {
  /** The command's first word, after any `ccache`. Undefined to use the system's compiler. */
  readonly compiler: string | undefined;
  /** The other words. Inputs, outputs and unknown flags are ignored, and `@file` is read. */
  readonly flags: readonly string[];
  /** Absolute. */
  readonly directory: string;
}

export interface ToolchainPolicy {
  /** The folders of the code under analysis. No program in them is run unless `trustedCompilers` names it. */
  readonly projectRoots: readonly string[];
  /** Globs, from the user's own settings. */
  readonly trustedCompilers: readonly string[];
  /** Where compilers' answers are kept between runs. Undefined to keep none. */
  readonly cacheFolder: string | undefined;
}

/** Where the options came from, for people. */
export interface ToolchainAccount {
  /** The compiler that was asked for its folders and macros, and with which flags. */
  readonly compiler: { readonly path: string; readonly flags: readonly string[] } | undefined;
  /** Such as "x86_64, 32-bit int, 64-bit long, 64-bit pointers, signed char, little-endian". */
  readonly target: string;
  /** Whether the bundled declarations stand in for the C library's headers. */
  readonly bundledLibrary: boolean;
  /** Whole sentences: a compiler that was refused or failed, a response file that could not be read. */
  readonly warnings: readonly string[];
}

/** What `Toolchains.resolve` gives: plain data. */
export interface Compilation {
  readonly options: CompileOptions;
  readonly account: ToolchainAccount;
}
