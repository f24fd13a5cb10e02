import type { Problem } from "../../../../shared/report";
import type { TranslationUnit } from "../ast";
import type { CompileOptions } from "../options";
import type { Preprocessed } from "../preprocessed";
import { typesOf } from "../semantics/target-types";
import type { Span } from "../source-map";
import { Tok } from "../tokens";
import { typeName } from "./declarators";
import { assignment, conditional, expression } from "./expressions";
import { Faults } from "./faults";
import { FileScope } from "./file-scope";
import { type Grammar, Parser } from "./parser";
import { Recovery } from "./recovery";
import { specifiers } from "./specifiers";
import { statementExpression } from "./statements";
import { notePreambleRead, unusedDeclarations } from "./unused";

const GRAMMAR: Grammar = { expression, assignment, conditional, statementExpression, specifiers, typeName };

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
export function parse(input: Preprocessed, { target, dialect }: CompileOptions): Parsed {
  const { tokens, sourceMap: sources } = input;
  const faults = new Faults(tokens, sources);
  const p = new Parser(tokens, dialect, typesOf(target), faults, GRAMMAR);
  const file = new FileScope(p, new Recovery(tokens.kinds, sources));
  for (const { first, end } of unusedDeclarations(input, faults)) {
    while (p.loc < first) file.readOne();
    if (p.loc === first) p.moveTo(end);
  }
  while (p.kind !== Tok.End) file.readOne();
  file.finish();
  notePreambleRead(input, faults);
  const unit: TranslationUnit = {
    target,
    sources,
    definitions: file.definitions.filter((definition) => definition.symbol.definition === definition),
    variables: p.symbols.variables,
    get records() {
      return [...p.records].map(([record, alias]) => ({ record, alias }));
    },
    unread: faults.unread,
  };
  return { unit, problems: faults.problems, suppressed: p.suppressed };
}
