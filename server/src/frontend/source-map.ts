import type { MacroExpansion, Place } from "../../../shared/report";

/** A place in a translation unit: the index of a token in the preprocessor's output. */
export type Loc = number;

/** The tokens from `first` to `last`, both included. `at` is the one that a caret marks. */
export interface Span {
  readonly first: Loc;
  readonly last: Loc;
  readonly at: Loc;
}

/** Leads from the tokens of one translation unit back to the text that people wrote. */
export interface SourceMap {
  /**
   * Where a reader finds the span. A span that lies within one macro argument is shown where that argument is
   * written; any other part that came from a macro is shown as the outermost use of the macro.
   */
  place(span: Span): Place;
  /** The outermost macro use that produced this token, with what it expanded to. */
  expansionAt(loc: Loc): MacroExpansion | undefined;
  /** The macros that produced this token, innermost first, each with the token's place in its definition. */
  macroStack(loc: Loc): readonly { readonly name: string; readonly place: Place }[];
  /** Whether the token came out of any macro expansion, as body or as argument. */
  isFromMacro(loc: Loc): boolean;
  /** Whether the token is written in the body of a macro, rather than in the file or in an argument there. */
  isInMacroBody(loc: Loc): boolean;
  /** Whether the token is written in the body of a macro that a system header defines. */
  isInSystemMacro(loc: Loc): boolean;
  /** Whether `place` would show this token in a system header. */
  isInSystemHeader(loc: Loc): boolean;
  isInMainFile(loc: Loc): boolean;
  /** The source text of `place(span)`. */
  text(span: Span): string;
  /** The token's own spelling. */
  spelling(loc: Loc): string;
}
