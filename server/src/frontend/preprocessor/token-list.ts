import { SPACED, type Word } from "../lexer/words";
import { IN_FILE } from "./origins";
import type { Cursor } from "./open-files";

/** Tokens on their way through macros, flat for speed: a word, its site and its context, then the next word. */
export type TokenList = number[];
export const STRIDE = 3;

export function tokensOf({ words, inclusion }: Cursor, from: number, to: number): TokenList {
  const tokens: TokenList = [];
  for (let index = from; index < to; index++) tokens.push(words[index]!, inclusion.base + index, IN_FILE);
  return tokens;
}

export function wordsOf(tokens: TokenList, from = 0): Word[] {
  const words: Word[] = [];
  for (let at = from; at < tokens.length; at += STRIDE) words.push(tokens[at]!);
  return words;
}

/** Gives the token at `at`, if there is one, the white space of `model`. */
export function spaceLike(tokens: TokenList, at: number, model: Word): void {
  if (at < tokens.length) tokens[at] = (tokens[at]! & ~SPACED) | (model & SPACED);
}
