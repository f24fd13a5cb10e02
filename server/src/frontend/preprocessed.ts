import type { SourceFile } from "./source-file";
import type { SourceMap } from "./source-map";
import type { Tokens } from "./tokens";

/**
 * Stands for the work done on a main file's leading directives. Whenever two results hold the same object, their first
 * `tokenCount` tokens are the same, with the same packing and flaws, under the same options: so a later stage may keep
 * its own state for that prefix in a WeakMap. The two may be different main files that begin alike, so such state
 * should hold `Loc`s, and not places or the `SourceMap`. The prefix may end in the middle of a declaration.
 */
export interface Preamble {
  readonly tokenCount: number;
}

/** Lines, both included, in which `#pragma bugpath diagnostic ignored "checker"` holds. */
export interface IgnoredRegion {
  readonly file: string;
  readonly firstLine: number;
  readonly lastLine: number;
  /** As written: a checker or a group. */
  readonly checker: string;
}

/** What `preprocess` gives. Its problems are `tokens.flaws`. */
export interface Preprocessed {
  readonly tokens: Tokens;
  readonly sourceMap: SourceMap;
  readonly preamble: Preamble | undefined;
  /** The files that the host gave, each once, the main file first. */
  readonly files: readonly SourceFile[];
  /** The paths at which a header was looked for in vain. A file that appears at one may change the result. */
  readonly missedPaths: readonly string[];
  readonly ignoredRegions: readonly IgnoredRegion[];
}
