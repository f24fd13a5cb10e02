import { type Name, spell } from "../../support/names";

/** A preprocessing token in one integer: its spelling's name, and the flags below. */
export type Word = number;

/** White space or a comment comes before it. */
export const SPACED = 1;
export const STARTS_LINE = 2;
/** The `#` that starts a directive, or the end of the file. */
export const ENDS_TEXT = 4;
/** It names a macro, but was met inside that macro's expansion and is never replaced (C17 6.10.3.4p2). */
export const PAINTED = 8;
const FLAG_BITS = 4;

/** What is read past the end of a file, a directive or a macro argument. Its name is `NO_NAME`. */
export const END: Word = STARTS_LINE | ENDS_TEXT;

export function wordOf(name: Name, flags = 0): Word {
  return (name << FLAG_BITS) | flags;
}

export function nameOf(word: Word): Name {
  return word >> FLAG_BITS;
}

export function spellWord(word: Word): string {
  return spell(nameOf(word));
}

/** The words' spellings, with one space wherever there was any between them. */
export function spellWords(words: Iterable<Word>): string {
  let text = "";
  for (const word of words) text += text !== "" && word & SPACED ? ` ${spellWord(word)}` : spellWord(word);
  return text;
}
