/** What the preprocessor refuses to go past, so that no input takes more than seconds. docs/toolchains.md lists them. */
export const LIMITS = {
  /** The same as gcc's and clang's. */
  includeDepth: 200,
  /** Stops headers that include each other several times over. One that its guard skips does not count. */
  inclusions: 100_000,
  /** Tokens in all the files entered, and tokens put out. SQLite's amalgamation has about a million of each. */
  unitTokens: 20_000_000,
  /** Tokens that are copied to expand one use of a macro, and all the uses in a unit. */
  tokensPerUse: 10_000_000,
  expansionTokens: 60_000_000,
  /** Macro calls in the arguments of macro calls, and operators in those of `#if`. Both recurse. */
  nesting: 500,
} as const;

/** Ends the preprocessing of a unit. */
export class LimitExceeded extends Error {
  constructor(subject: string, limit: number) {
    super(`${subject} is past the limit of ${limit.toLocaleString("en-US")}; the rest of the file was not analyzed`);
  }
}
