/** `#pragma bugpath diagnostic push`, `ignored "checker"` and `pop`. A region ends with its file at the latest. */
import type { Position, Problem, Range } from "../../../../shared/report";
import type { IndexedText } from "../../support/indexed-text";
import { END_OF_FILE, type Suppression } from "./suppression";

export interface Pragma {
  /** What follows `#pragma bugpath`, as `diagnostic ignored "unix.Malloc"`. */
  readonly text: string;
  readonly range: Range;
}

/** `pragmas` are those of one file, in order. */
export function pragmaRegions(pragmas: readonly Pragma[], complain: (problem: Problem) => void): Suppression[] {
  const regions: Suppression[] = [];
  const scopes: { from: Range; checkers: string[] }[][] = [[]];
  const closeScope = (end: Position) => {
    for (const { from, checkers } of scopes.pop()!) {
      regions.push({ range: { ...from, end }, checkers, reason: "#pragma bugpath diagnostic ignored" });
    }
  };

  for (const { text, range } of pragmas) {
    const [subject, action, ...checkers] = text.match(/[^\s",]+/g) ?? [];
    const warn = (message: string) => complain({ kind: "warning", message, range });
    const verb = subject === "diagnostic" ? action : undefined;
    if (verb === "push") scopes.push([]);
    else if (verb === "pop" && scopes.length > 1) closeScope(range.start);
    else if (verb === "pop") warn("this `pop` has no `push` before it in the same file");
    else if (verb === "ignored" && checkers.length > 0) scopes.at(-1)!.push({ from: range, checkers });
    else
      warn('this pragma has no effect: expected `diagnostic push`, `diagnostic ignored "checker"` or `diagnostic pop`');
  }
  while (scopes.length > 0) closeScope(END_OF_FILE);
  return regions;
}

/** The directives as they are written, for a file that our preprocessor has not read, such as one in C++. */
export function writtenPragmas(file: string, source: IndexedText): Pragma[] {
  const directives = source.text.matchAll(/^[ \t]*#[ \t]*pragma[ \t]+bugpath\b([^\r\n/]*)/gm);
  return [...directives].map(({ 1: text = "", index }) => {
    const start = source.positionAt(index);
    return { text, range: { file, start, end: start } };
  });
}
