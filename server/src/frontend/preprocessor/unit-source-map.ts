import type { MacroExpansion, Place } from "../../../../shared/report";
import { spell } from "../../support/names";
import { spellWord, spellWords } from "../lexer/words";
import type { Loc, SourceMap, Span } from "../source-map";
import { IN_FILE, MAIN_BASE, type Origins, type Site } from "./origins";
import type { MacroUse, Output } from "./output";

/** Tokens of one file, both included. */
interface Stretch {
  readonly first: Site;
  readonly last: Site;
}

/** An expansion is cut short after this many tokens, since it is shown to people. */
const SHOWN_TOKENS = 2000;

export class UnitSourceMap implements SourceMap {
  constructor(
    private readonly output: Output,
    private readonly origins: Origins,
  ) {}

  place(span: Span): Place {
    const { first, last } = this.stretchOf(span);
    const caret = this.written(span.at).first;
    return this.origins.place(first, last, caret);
  }

  expansionAt(loc: Loc): MacroExpansion | undefined {
    const use = this.output.useAt(loc);
    if (!use) return undefined;
    const words = this.output.words.view().subarray(use.from, use.to + 1);
    return {
      place: this.origins.place(use.first, use.last),
      name: spell(this.origins.nameAt(use.first)),
      expansion: spellWords(words.subarray(0, SHOWN_TOKENS)) + (words.length > SHOWN_TOKENS ? " …" : ""),
    };
  }

  macroStack(loc: Loc): { readonly name: string; readonly place: Place }[] {
    const stack = [];
    let site = this.output.sites.at(loc);
    let context = this.output.contexts.at(loc);
    while (context !== IN_FILE) {
      const call = this.origins.callOf(context);
      stack.push({ name: spell(call.macro), place: this.origins.place(site, site) });
      ({ site, context } = call);
    }
    return stack;
  }

  isFromMacro(loc: Loc): boolean {
    return this.output.useAt(loc) !== undefined;
  }

  isInMacroBody(loc: Loc): boolean {
    return this.output.contexts.at(loc) !== IN_FILE;
  }

  isInSystemMacro(loc: Loc): boolean {
    return this.isInMacroBody(loc) && this.origins.inclusionAt(this.output.sites.at(loc)).isSystem;
  }

  isInSystemHeader(loc: Loc): boolean {
    return this.origins.inclusionAt(this.written(loc).first).isSystem;
  }

  isInMainFile(loc: Loc): boolean {
    return this.written(loc).first >= MAIN_BASE;
  }

  text(span: Span): string {
    const { source } = this.origins.inclusionAt(this.written(span.at).first).file;
    return source.slice(source.extentOf(this.place(span)));
  }

  spelling(loc: Loc): string {
    return spellWord(this.output.words.at(loc));
  }

  /** The token itself if a file holds it, or else the call that produced it. */
  private written(loc: Loc): Stretch {
    const { origins, output } = this;
    const inRange = Math.max(0, Math.min(loc, output.count - 1));
    const site = output.sites.at(inRange);
    const context = output.contexts.at(inRange);
    return { first: origins.writtenFirst(site, context), last: origins.writtenLast(site, context) };
  }

  private stretchOf(span: Span): Stretch {
    const opening = this.output.useAt(span.first);
    if (opening && span.last <= opening.to) return this.withinArgument(span, opening) ?? opening;
    const closing = this.output.useAt(span.last);
    return { first: (opening ?? this.written(span.first)).first, last: (closing ?? this.written(span.last)).last };
  }

  /** What is written for a span inside one use of a macro, if that is a whole piece of one argument. */
  private withinArgument(span: Span, use: MacroUse): Stretch | undefined {
    let { first, last } = this.written(span.first);
    for (let loc = span.first + 1; loc <= span.last && first > use.first; loc++) {
      const token = this.written(loc);
      first = Math.min(first, token.first);
      last = Math.max(last, token.last);
    }
    if (first <= use.first || last >= use.last) return undefined;
    if (first === last) return { first, last };
    let depth = 0;
    for (let site = first; site <= last; site++) {
      const spelling = spell(this.origins.nameAt(site));
      depth += Number(spelling === "(") - Number(spelling === ")");
      if (depth < 0 || (depth === 0 && spelling === ",")) return undefined;
    }
    return depth === 0 ? { first, last } : undefined;
  }
}
