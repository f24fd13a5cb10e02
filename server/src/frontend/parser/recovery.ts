/** Finds where to go on after an error. Where braces do not match, the layout of the text decides. */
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

export function startsLine(sources: SourceMap, loc: Loc): boolean {
  return (
    sources.place(spanAt(loc)).start.column === 1 &&
    !(sources.isFromMacro(loc) && loc > 0 && sameStart(sources, loc - 1, loc))
  );
}

function sameStart(sources: SourceMap, a: Loc, b: Loc): boolean {
  const [one, other] = [sources.place(spanAt(a)), sources.place(spanAt(b))];
  return one.file === other.file && one.start.line === other.start.line && one.start.column === other.start.column;
}

function mayPrecedeName(kind: Tok | undefined): boolean {
  return kind === Tok.Identifier || kind === Tok.Star || (kind !== undefined && kind >= Tok.Typedef);
}

/** The name in `name ( … ) {`, given the place of the brace. */
function nameBefore({ kinds }: Parser, brace: Loc, lowest: Loc): Loc | undefined {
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
function definitionStart(p: Parser, sources: SourceMap, brace: Loc, lowest: Loc): Loc | undefined {
  const name = nameBefore(p, brace, lowest);
  let start: Loc | undefined;
  for (let loc = (name ?? 0) - 1; loc > Math.max(lowest, brace - MAX_HEAD) && mayPrecedeName(p.kinds[loc]); loc--) {
    if (startsLine(sources, loc)) start = loc;
  }
  return start;
}

export interface Damage {
  /** The first token after it. */
  readonly end: Loc;
  /** If it is a function's definition: the `{` of the body, and the name if one is found. */
  readonly body: Loc | undefined;
  readonly name: Loc | undefined;
}

/** The extent of the external declaration that begins at `first`. */
export function damageFrom(p: Parser, sources: SourceMap, first: Loc): Damage {
  const { kinds } = p;
  let depth = 0;
  let body: Loc | undefined;
  let name: Loc | undefined;
  let isInitializer = false;
  let loc = first;
  for (; kinds[loc] !== Tok.End; loc++) {
    const kind = kinds[loc];
    if (kind === Tok.LeftBrace) {
      const next = definitionStart(p, sources, loc, first);
      if (next !== undefined && (depth > 0 || !mayPrecedeName(kinds[next - 1]))) return { end: next, body, name };
      if (depth++ === 0 && !isInitializer && !opensTagBody(p, loc, first)) {
        body = loc;
        name = nameBefore(p, loc, first) ?? firstCalledName(p, first, loc);
      }
    } else if (kind === Tok.RightBrace) {
      if (--depth < 0 || (depth === 0 && body !== undefined)) return { end: loc + 1, body, name };
    } else if (depth === 0 && kind === Tok.Semicolon) return { end: loc + 1, body, name };
    else if (depth === 0 && kind === Tok.Assign) isInitializer = true;
  }
  return { end: loc, body, name };
}

function opensTagBody({ kinds }: Parser, brace: Loc, first: Loc): boolean {
  let loc = first;
  let isTagged = false;
  for (loc = Math.max(first, brace - MAX_HEAD); loc < brace; loc++) {
    const kind = kinds[loc];
    if (kind === Tok.Struct || kind === Tok.Union || kind === Tok.Enum) isTagged = true;
    else if (kind === Tok.Attribute && kinds[loc + 1] === Tok.LeftParen) loc = closingBracket(kinds, loc + 1);
    else if (kind === Tok.LeftParen || kind === Tok.RightParen) isTagged = false;
  }
  return isTagged;
}

function firstCalledName({ kinds }: Parser, first: Loc, end: Loc): Loc | undefined {
  for (let loc = first; loc < end; loc++)
    if (kinds[loc] === Tok.Identifier && kinds[loc + 1] === Tok.LeftParen) return loc;
  return undefined;
}
