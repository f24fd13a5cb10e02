/** `#pragma bugpath diagnostic push`, `ignored "checker"` and `pop`. */
import type { IgnoredRegion } from "../../frontend/preprocessed";
import type { IndexedText } from "../../support/indexed-text";
import { type Suppression, wholeLines } from "./suppression";

export function pragmaSuppression({ file, firstLine, lastLine, checker }: IgnoredRegion): Suppression {
  const reason = "#pragma bugpath diagnostic ignored";
  return { range: wholeLines(file, firstLine, lastLine), checkers: [checker], reason };
}

const DIRECTIVE = /^[ \t]*#[ \t]*pragma[ \t]+bugpath[ \t]+diagnostic[ \t]+(push|pop|ignored[ \t]+"([^"\r\n]+)")/gm;

/** The regions as they are written, for a file that our preprocessor has not read, such as one in C++. */
export function writtenRegions(file: string, source: IndexedText): IgnoredRegion[] {
  const regions: IgnoredRegion[] = [];
  const scopes: Omit<IgnoredRegion, "lastLine">[][] = [[]];
  const closeScope = (lastLine: number) => regions.push(...scopes.pop()!.map((open) => ({ ...open, lastLine })));
  for (const { 1: action, 2: checker, index } of source.text.matchAll(DIRECTIVE)) {
    const { line } = source.positionAt(index);
    if (checker !== undefined) scopes.at(-1)!.push({ file, firstLine: line, checker });
    else if (action === "push") scopes.push([]);
    else if (scopes.length > 1) closeScope(line);
  }
  while (scopes.length > 0) closeScope(source.lineCount);
  return regions;
}
