import type { Problem } from "../../../../shared/report";
import type { TranslationUnit } from "../ast";
import type { CompileOptions } from "../options";
import type { Preprocessed } from "../preprocessed";
import type { Span } from "../source-map";

export interface Parsed {
  readonly unit: TranslationUnit;
  /**
   * The preprocessor's flaws and the parser's errors, each with the functions that it cost. All that concern the main
   * file are here at once; one in the body of a header's function is added when `body()` finds it.
   */
  readonly problems: readonly Problem[];
  /** The statements and declarations that have a `suppress` attribute. It grows in the same way. */
  readonly suppressed: readonly Span[];
}

/** Never throws on bad input. Work on `preprocessed.preamble` is kept for as long as that object lives. */
export function parse({ tokens, sourceMap }: Preprocessed, { target }: CompileOptions): Parsed {
  const range = sourceMap.place({ first: tokens.count - 1, last: tokens.count - 1, at: tokens.count - 1 });
  const unit = { target, sources: sourceMap, definitions: [], variables: [], records: [], unread: [] };
  return { unit, problems: [{ kind: "unsupported", message: "Declarations are not read yet", range }], suppressed: [] };
}
