import { spellWord } from "../lexer/words";
import type { SourceFile } from "../source-file";
import { evaluate } from "./condition";
import type { Expander } from "./expander";
import type { PpState } from "./pp-state";
import { STRIDE, type TokenList } from "./token-list";

/** What `#embed` gives (C23 6.10.4): the bytes with tokens round them, or else other tokens. */
export interface Embedding {
  readonly before: TokenList;
  readonly bytes: Uint8Array;
  readonly after: TokenList;
}

const PARAMETER = /^(?:__)?(limit|prefix|suffix|if_empty)(?:__)?$/;

/** Undefined if a parameter is malformed or unknown. */
export function embed(file: SourceFile, tokens: TokenList, expander: Expander, state: PpState): Embedding | undefined {
  const parameters = parseParameters(expander.expandAll(tokens));
  if (!parameters) return undefined;
  const limitTokens = parameters.get("limit");
  const limit = limitTokens ? Number(evaluate(limitTokens, expander, state) ?? -1) : Infinity;
  if (limit < 0) return undefined;
  const bytes = (file.bytes ?? new TextEncoder().encode(file.text)).subarray(0, limit);
  if (bytes.length === 0) return { before: parameters.get("if_empty") ?? [], bytes, after: [] };
  return { before: parameters.get("prefix") ?? [], bytes, after: parameters.get("suffix") ?? [] };
}

/** parameters: (identifier `(` balanced-tokens `)`)* */
function parseParameters(tokens: TokenList): Map<string, TokenList> | undefined {
  const parameters = new Map<string, TokenList>();
  const spellingAt = (at: number) => (at < tokens.length ? spellWord(tokens[at]!) : undefined);
  for (let at = 0; at < tokens.length;) {
    const name = PARAMETER.exec(spellingAt(at)!)?.[1];
    if (name === undefined || spellingAt(at + STRIDE) !== "(") return undefined;
    const start = (at += 2 * STRIDE);
    for (let depth = 1; depth > 0; at += STRIDE) {
      const spelling = spellingAt(at);
      if (spelling === undefined) return undefined;
      depth += Number(spelling === "(") - Number(spelling === ")");
    }
    parameters.set(name, tokens.slice(start, at - STRIDE));
  }
  return parameters;
}
