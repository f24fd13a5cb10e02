/** One file, read with its headers under one set of flags. */
import type { Position, Problem, Range } from "../../../shared/report";
import type { FunctionDefinition } from "../frontend/ast";
import type { CompileOptions } from "../frontend/options";
import { parse } from "../frontend/parser/parse";
import type { PreambleCache } from "../frontend/preprocessor/preamble";
import { preprocess } from "../frontend/preprocessor/preprocess";
import { SourceFile, type SourceHost } from "../frontend/source-file";
import type { Loc } from "../frontend/source-map";
import type { IrFunction } from "../ir/ir";
import { LoweredUnit } from "../ir/lowered-unit";
import { type SourceGraph, sourceGraphOf } from "../ir/source-graph";
import type { SourceMarks } from "../reports/review/review";
import { remember } from "../support/remember";
import { type CodeFacts, codeFactsOf } from "./code-facts";
import type { Entry } from "./function-result";

/** A definition with the place where a reader finds it. */
interface Placed {
  readonly definition: FunctionDefinition;
  readonly range: Range;
}

export class TranslationUnit {
  readonly program: LoweredUnit;
  readonly problems: readonly Problem[];
  readonly marks: SourceMarks;
  /** The canonical paths of all that was read. */
  readonly files: readonly string[];
  readonly tokenCount: number;
  private readonly source: SourceFile;
  private knownFacts: CodeFacts | undefined;
  private knownPlaces: ReadonlyMap<string, Placed> | undefined;
  private readonly byFocus = new Map<string, ReadonlyMap<string, Placed>>();

  /** It never fails on bad input: a file that cannot be read is an empty unit with a problem. */
  constructor(
    readonly file: string,
    options: CompileOptions,
    host: SourceHost,
    preambles?: PreambleCache,
  ) {
    const source = host.read(file);
    const isRead = source instanceof SourceFile;
    this.source = isRead ? source : new SourceFile(file, "");
    const preprocessed = preprocess(this.source, options, host, preambles);
    const parsed = parse(preprocessed, options);
    const { unit } = parsed;
    // Bodies that were put off are read now, so that the problems do not depend on which of them get called.
    for (const each of unit.definitions) if (!unit.sources.isInSystemHeader(each.span.at)) each.body();
    const suppressed = parsed.suppressed.map((span) => unit.sources.place(span));
    const start = { line: 1, column: 1 };
    const unread = (): Problem => ({
      kind: source && "kind" in source ? source.kind : "unreadable",
      message: `The file cannot be read: ${source && "reason" in source ? source.reason : "there is no such file"}`,
      range: { file, start, end: start },
    });
    this.program = new LoweredUnit(unit, file);
    this.problems = isRead ? [...parsed.problems] : [unread()];
    this.marks = { ignoredRegions: preprocessed.ignoredRegions, suppressed };
    this.files = preprocessed.files.map(({ path }) => path);
    this.tokenCount = preprocessed.tokens.count;
  }

  /** It lowers every function. */
  get codeFacts(): CodeFacts {
    return (this.knownFacts ??= codeFactsOf(this.program, this.ownBodies()));
  }

  /** The functions of a file that can be analyzed, in the order of the source. */
  entriesIn(focus: string): Entry[] {
    return [...this.definitionsIn(focus).values()].map(entryOf);
  }

  /** The functions that its headers define, but for the system's. */
  headerEntries(): Entry[] {
    const own = this.definitionsIn(this.file);
    return [...this.places].flatMap(([name, placed]) => (own.has(name) ? [] : entryOf(placed)));
  }

  /** The body of one of `entriesIn(focus)` or `headerEntries()`. */
  bodyOf(focus: string, name: string): IrFunction {
    return this.program.lower((this.definitionsIn(focus).get(name) ?? this.places.get(name)!).definition)!;
  }

  /** The bodies outside the system headers, whichever file holds them. */
  ownBodies(): IrFunction[] {
    const { definitions, sources } = this.program.syntax;
    return definitions.flatMap((each) =>
      sources.isInSystemHeader(each.span.at) ? [] : (this.program.lower(each) ?? []),
    );
  }

  /**
   * The definitions outside the system headers, each with the text of its body, and the rest of the file's text. The
   * text is empty for a body that another file or a macro holds.
   */
  cutAtBodies(): { between: string[]; definitions: (Placed & { readonly text: string })[] } {
    const { source } = this;
    const { sources } = this.program.syntax;
    const offsetOf = ({ line, column }: Position) => source.line(line).start + column - 1;
    const isWritten = (loc: Loc) => sources.isInMainFile(loc) && !sources.isFromMacro(loc);
    const between: string[] = [];
    let end = 0;
    const definitions = [...this.places.values()].map((placed) => {
      const { block } = placed.definition.body()!;
      const range = isWritten(block.first) && isWritten(block.last) ? sources.place(block) : undefined;
      const start = range ? offsetOf(range.start) : -1;
      if (!range || start < end) return { ...placed, text: "" };
      between.push(source.text.slice(end, start));
      return { ...placed, text: source.text.slice(start, (end = offsetOf(range.end))) };
    });
    return { between: [...between, source.text.slice(end)], definitions };
  }

  graphAt(file: string, { line }: Position): SourceGraph | undefined {
    const holds = ({ range }: Placed) => range.file === file && range.start.line <= line && line <= range.end.line;
    const [name] = [...this.definitionsIn(file)].find(([, placed]) => holds(placed)) ?? [];
    return name === undefined ? undefined : sourceGraphOf(this.bodyOf(file, name));
  }

  /** The definitions outside the system headers. */
  private get places(): ReadonlyMap<string, Placed> {
    const { definitions, sources } = this.program.syntax;
    return (this.knownPlaces ??= byName(
      this.placed(definitions.filter(({ span }) => !sources.isInSystemHeader(span.at))),
    ));
  }

  private placed(definitions: readonly FunctionDefinition[]): Placed[] {
    return definitions.map((definition) => ({ definition, range: this.program.syntax.sources.place(definition.span) }));
  }

  /** A `.c` file that the main one includes counts as part of it, since a unity build compiles it nowhere else. */
  private definitionsIn(focus: string): ReadonlyMap<string, Placed> {
    return remember(this.byFocus, focus, () => {
      const isMain = focus === this.file;
      const all = isMain ? [...this.places.values()] : this.placed(this.program.syntax.definitions);
      return byName(all.filter(({ range }) => range.file === focus || (isMain && range.file.endsWith(".c"))));
    });
  }
}

/** Those with errors are left out. */
function byName(all: readonly Placed[]): Map<string, Placed> {
  const whole = all.filter(({ definition }) => definition.body() !== undefined);
  return new Map(whole.map((each) => [each.definition.symbol.name, each]));
}

function entryOf({ definition, range }: Placed): Entry {
  return { name: definition.symbol.name, file: range.file, line: range.start.line };
}
