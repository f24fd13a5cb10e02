/** Finds where to go on after an error. Where braces do not match, the layout of the text decides. */
import type { Position } from "../../../../shared/report";
import { SourceError, spanAt } from "../semantics/source-error";
import type { Loc, SourceMap } from "../source-map";
import { Tok } from "../tokens";
import { closingBracket, type Parser } from "./parser";

/** How far apart the name of a function and the start of its definition are looked for. */
const MAX_HEAD = 400;

/** A stack that overflows, on a type that thousands of typedefs have built, is a limit like any other. */
export function asSourceError(error: unknown, p: Parser): SourceError {
  if (error instanceof SourceError) return error;
  if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
  return new SourceError("This code is nested beyond the limit of the stack", spanAt(p.loc), "limit");
}

export function resetToFileScope(p: Parser): void {
  p.leaveScopes(0);
  p.nesting = 0;
  p.function = undefined;
  p.bounds.length = 0;
}

export interface Damage {
  /** The first token after it. */
  readonly end: Loc;
  /** If it is a function's definition: the `{` of the body, and the name if one is found. */
  readonly body: Loc | undefined;
  readonly name: Loc | undefined;
}

function mayPrecedeName(kind: Tok | undefined): boolean {
  return kind === Tok.Identifier || kind === Tok.Star || (kind !== undefined && kind >= Tok.Typedef);
}

export class Recovery {
  /** Where `strayBraceAfter` last stopped. Without it, a file of errors would be searched once for each. */
  private searchedTo = -1;

  constructor(
    private readonly kinds: Uint8Array,
    readonly sources: SourceMap,
  ) {}

  /** The extent of the external declaration that begins at `first` and has an error at `error`. */
  damageFrom(first: Loc, error: Loc): Damage {
    const { kinds } = this;
    let isInitializer = false;
    for (let loc = first; ; loc++) {
      const kind = kinds[loc];
      if (kind === Tok.End || kind === Tok.RightBrace)
        return { end: kind === Tok.End ? loc : loc + 1, body: undefined, name: undefined };
      if (kind === Tok.Semicolon) return this.damageThrough(first, loc);
      if (kind === Tok.Assign) isInitializer = true;
      if (kind !== Tok.LeftBrace) continue;
      const next = this.definitionStart(loc, first);
      if (next !== undefined && (next === error || !mayPrecedeName(kinds[next - 1])))
        return { end: next, body: undefined, name: undefined };
      const end = this.endOfBody(loc);
      const name = this.nameBefore(loc, first);
      if (name !== undefined || (!isInitializer && !this.opensTagBody(loc, first)))
        return { end, body: loc, name: name ?? this.firstCalledName(first, loc) };
      if (kinds[end - 1] !== Tok.RightBrace) return { end, body: undefined, name: undefined };
      loc = end - 1;
    }
  }

  /** What ends at a `;` may be the head of a function with no `{`, or with K&R declarations. */
  private damageThrough(first: Loc, semicolon: Loc): Damage {
    const name = this.firstCalledName(first, semicolon);
    const stray = this.strayBraceAfter(semicolon);
    if (stray !== undefined && (name !== undefined || !this.startsLine(semicolon + 1)))
      return { end: stray + 1, body: undefined, name };
    let loc = semicolon;
    while (
      name !== undefined &&
      loc < semicolon + MAX_HEAD &&
      this.kinds[loc] !== Tok.LeftBrace &&
      this.kinds[loc] !== Tok.End
    )
      loc++;
    if (this.kinds[loc] === Tok.LeftBrace && this.kinds[loc - 1] === Tok.Semicolon && this.listsNames(name!)) {
      return { end: this.endOfBody(loc), body: loc, name };
    }
    return { end: semicolon + 1, body: undefined, name: undefined };
  }

  private listsNames(name: Loc): boolean {
    const { kinds } = this;
    const after = closingBracket(kinds, name + 1) + 1;
    return kinds[name + 2] === Tok.Identifier && kinds[after] !== Tok.Semicolon;
  }

  /** The token after the partner of a `{`, or the start of a function that shows that it has none. */
  endOfBody(open: Loc): Loc {
    const { kinds } = this;
    let depth = 1;
    let loc = open + 1;
    for (; depth > 0 && kinds[loc] !== Tok.End; loc++) {
      if (kinds[loc] === Tok.RightBrace) depth--;
      else if (kinds[loc] === Tok.LeftBrace) {
        const next = this.definitionStart(loc, open);
        if (next !== undefined) return this.endByLayout(open, next);
        depth++;
      }
    }
    if (depth > 0) return this.endByLayout(open, loc);
    const stray = this.strayBraceOf(open, loc - 1);
    return stray === undefined ? loc : stray + 1;
  }

  /** The `}` that was meant to end a body which `close` has ended too soon. */
  strayBraceOf(open: Loc, close: Loc): Loc | undefined {
    const stray = this.strayBraceAfter(close);
    if (stray === undefined) return undefined;
    const [opening, closing, next] = [open, close, close + 1].map((loc) => this.startOf(loc));
    const isIndented = closing!.column > 1 && closing!.line > opening!.line;
    return isIndented || next!.column > 1 ? stray : undefined;
  }

  /** The last `}` that closes nothing between a token of file scope and the next function. */
  private strayBraceAfter(start: Loc): Loc | undefined {
    if (start < this.searchedTo) return undefined;
    const { kinds } = this;
    let stray: Loc | undefined;
    let loc = start + 1;
    for (let depth = 0; kinds[loc] !== Tok.End; loc++) {
      if (kinds[loc] === Tok.LeftBrace) {
        if (depth++ === 0 && (kinds[loc - 1] === Tok.Semicolon || this.nameBefore(loc, start) !== undefined)) break;
      } else if (kinds[loc] === Tok.RightBrace) {
        if (depth > 0) depth--;
        else if (this.startsLine((stray = loc))) break;
      }
    }
    if (stray === undefined) this.searchedTo = loc;
    return stray;
  }

  /** Of the tokens that a macro in the first column gives, only the first counts. */
  private startsLine(loc: Loc): boolean {
    const { line, column } = this.startOf(loc);
    if (column !== 1 || loc === 0 || !this.sources.isFromMacro(loc)) return column === 1;
    const before = this.startOf(loc - 1);
    return before.line !== line || before.column !== 1;
  }

  private startOf(loc: Loc): Position {
    return (this.sources.expansionAt(loc)?.place ?? this.sources.place(spanAt(loc))).start;
  }

  /** Where a body that lacks a `}` seems to end, if it does so before `limit`. */
  private endByLayout(open: Loc, limit: Loc): Loc {
    for (let loc = open + 1; loc < limit; loc++) {
      if (this.kinds[loc] === Tok.RightBrace && this.startsLine(loc) && mayPrecedeName(this.kinds[loc + 1]))
        return loc + 1;
    }
    return limit;
  }

  /** The name in `name ( … ) {`, given the place of the brace. */
  private nameBefore(brace: Loc, lowest: Loc): Loc | undefined {
    const { kinds } = this;
    if (kinds[brace - 1] !== Tok.RightParen) return undefined;
    let depth = 0;
    for (let loc = brace - 1; loc > Math.max(lowest, brace - MAX_HEAD); loc--) {
      const kind = kinds[loc];
      if (kind === Tok.Semicolon || kind === Tok.LeftBrace) return undefined;
      if (kind === Tok.RightParen) depth++;
      else if (kind === Tok.LeftParen && --depth === 0) return kinds[loc - 1] === Tok.Identifier ? loc - 1 : undefined;
    }
    return undefined;
  }

  /** Where a function definition begins in the first column, after `lowest`, if the brace is that of its body. */
  private definitionStart(brace: Loc, lowest: Loc): Loc | undefined {
    const name = this.nameBefore(brace, lowest);
    let start: Loc | undefined;
    for (
      let loc = (name ?? 0) - 1;
      loc > Math.max(lowest, brace - MAX_HEAD) && mayPrecedeName(this.kinds[loc]);
      loc--
    ) {
      if (this.startsLine(loc)) start = loc;
    }
    return start;
  }

  private opensTagBody(brace: Loc, first: Loc): boolean {
    const { kinds } = this;
    let isTagged = false;
    for (let loc = Math.max(first, brace - MAX_HEAD); loc < brace; loc++) {
      const kind = kinds[loc];
      if (kind === Tok.Struct || kind === Tok.Union || kind === Tok.Enum) isTagged = true;
      else if (kind === Tok.Attribute && kinds[loc + 1] === Tok.LeftParen) loc = closingBracket(kinds, loc + 1);
      else if (kind === Tok.LeftParen || kind === Tok.RightParen) isTagged = false;
    }
    return isTagged;
  }

  private firstCalledName(first: Loc, end: Loc): Loc | undefined {
    const { kinds } = this;
    for (let loc = first; loc < end; loc++)
      if (kinds[loc] === Tok.Identifier && kinds[loc + 1] === Tok.LeftParen) return loc;
    return undefined;
  }
}
