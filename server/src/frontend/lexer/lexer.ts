import { IntList } from "../../support/int-list";
import { extendHash, intern, internHashed, internSlice, type Name, NO_NAME } from "../../support/names";
import { PUNCTUATORS } from "./vocabulary";
import { END, ENDS_TEXT, nameOf, SPACED, STARTS_LINE, type Word, wordOf } from "./words";

/** The preprocessing tokens of a text (C17 6.4). The last word is `END`. */
export interface Lexed {
  readonly words: Int32Array;
  /** Offsets in the text. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The index of each directive's `#`. */
  readonly directives: readonly number[];
  /** Whether the text ends in a comment that is not closed. `END` then starts where that comment does. */
  readonly endsInComment: boolean;
}

// prettier-ignore
const enum Char {
  Newline = 10, Return = 13, Quote = 34, Apostrophe = 39, Star = 42, Plus = 43, Minus = 45, Dot = 46, Slash = 47,
  Less = 60, Backslash = 92,
}

// prettier-ignore
const enum Class { Other, Blank, LineEnd, Letter, Digit }

/** For every UTF-16 unit. All that is not ASCII and not a space counts as a letter. */
const CLASSES = new Uint8Array(0x10000).fill(Class.Letter, 0x80);
for (const [members, memberClass] of [
  // Ctrl-Z ends files from DOS, and a BOM may be left in the middle of joined files.
  [" \t\v\f\0\x1a\u00a0\u3000\ufeff", Class.Blank],
  ["\n\r", Class.LineEnd],
  ["abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$", Class.Letter],
  ["0123456789", Class.Digit],
] as const) {
  for (const member of members) CLASSES[member.charCodeAt(0)] = memberClass;
}

/** By first character: the name of that character alone, and the longer punctuators that it starts, longest first. */
const SINGLES = Int32Array.from({ length: 0x80 }, (_, code) => intern(String.fromCharCode(code)));
const COMPOUNDS = Array.from(SINGLES, (): { readonly text: string; readonly name: Name }[] => []);
for (const text of Object.keys(PUNCTUATORS).sort((a, b) => b.length - a.length)) {
  if (text.length > 1) COMPOUNDS[text.charCodeAt(0)]!.push({ text, name: intern(text) });
}

const HASH = intern("#");
const DIGRAPH_HASH = intern("%:");
const LITERAL_PREFIXES = new Set(["L", "u", "U", "u8"].map(intern));
const TAKE_HEADER_NAMES = new Set(["include", "include_next", "import", "embed"].map(intern));

const REST_OF_LINE = /[^\r\n]*/y;
const HEADER_NAME = /<[^>\r\n]+>|"[^"\r\n]+"/y;
const UNIVERSAL_NAME = /\\u(?!00[0-9])[0-9a-fA-F]{4}|\\U(?!0{6}[0-9])00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}/y;

/** Lexes a text whose lines are already spliced. */
export function lex(text: string): Lexed {
  return new Lexer(text).run();
}

/** The words of a short text, without the closing `END`. */
export function lexWords(text: string): Word[] {
  return Array.from(lex(text).words.subarray(0, -1));
}

class Lexer {
  private readonly words: IntList;
  private readonly starts: IntList;
  private readonly ends: IntList;
  private readonly directives: number[] = [];
  /** Where the token that was scanned last ends. */
  private end = 0;

  constructor(private readonly text: string) {
    const capacity = (text.length >> 3) + 4;
    this.words = new IntList(capacity);
    this.starts = new IntList(capacity);
    this.ends = new IntList(capacity);
  }

  run(): Lexed {
    const end = this.scan();
    this.add(END, end, end);
    const { words, starts, ends, directives } = this;
    const endsInComment = end < this.text.length;
    return { words: words.view(), starts: starts.view(), ends: ends.view(), directives, endsInComment };
  }

  /** Gives the offset at which it stopped. Nothing follows the loop, since V8 would leave optimized code for it. */
  private scan(): number {
    const { text } = this;
    let flags = STARTS_LINE | SPACED;
    let at = 0;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      const codeClass = CLASSES[code];
      if (codeClass === Class.Blank) {
        flags |= SPACED;
        at++;
      } else if (codeClass === Class.LineEnd) {
        flags = STARTS_LINE | SPACED;
        at++;
      } else if (code === Char.Slash && this.codeAt(at + 1) === Char.Star) {
        const close = text.indexOf("*/", at + 2);
        if (close < 0) break;
        flags |= SPACED;
        at = close + 2;
      } else if (code === Char.Slash && this.codeAt(at + 1) === Char.Slash) {
        at = this.matchEnd(REST_OF_LINE, at);
      } else {
        const name = codeClass === Class.Letter ? this.identifier(at) : this.otherToken(at, code, flags);
        if (flags & STARTS_LINE && (name === HASH || name === DIGRAPH_HASH)) {
          flags |= ENDS_TEXT;
          this.directives.push(this.words.length);
        }
        this.add(wordOf(name, flags), at, this.end);
        flags = 0;
        at = this.end;
      }
    }
    return at;
  }

  private add(word: Word, start: number, end: number): void {
    this.words.push(word);
    this.starts.push(start);
    this.ends.push(end);
  }

  /** Reading past the end would make V8 drop its optimized code. */
  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : Char.Newline;
  }

  /** Where a match at `at` ends, or `at` if there is none. */
  private matchEnd(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : at;
  }

  private slice(start: number, end: number): Name {
    this.end = end;
    return internSlice(this.text, start, end);
  }

  private identifier(start: number): Name {
    const { text } = this;
    let hash = 0;
    let at = start;
    let code = 0;
    for (; at < text.length; at++) {
      code = text.charCodeAt(at);
      if (CLASSES[code]! < Class.Letter) break;
      hash = extendHash(hash, code);
    }
    if (code === Char.Backslash) return this.escapedIdentifier(start);
    this.end = at;
    const name = internHashed(text, start, at, hash);
    const opensLiteral = (code === Char.Quote || code === Char.Apostrophe) && LITERAL_PREFIXES.has(name);
    return opensLiteral ? this.literal(start, at) : name;
  }

  /** `caf\u00e9` and `café` are one identifier (C17 6.4.2.1). Gives `NO_NAME` if no identifier starts here. */
  private escapedIdentifier(start: number): Name {
    let spelling = "";
    let at = start;
    for (;;) {
      const escapeEnd = this.matchEnd(UNIVERSAL_NAME, at);
      if (escapeEnd > at) {
        spelling += String.fromCodePoint(parseInt(this.text.slice(at + 2, escapeEnd), 16));
        at = escapeEnd;
      } else if (CLASSES[this.codeAt(at)]! >= Class.Letter) spelling += this.text[at++];
      else break;
    }
    this.end = at;
    return intern(spelling);
  }

  private otherToken(start: number, code: number, flags: number): Name {
    if (CLASSES[code] === Class.Digit || (code === Char.Dot && CLASSES[this.codeAt(start + 1)] === Class.Digit)) {
      return this.number(start);
    }
    if ((code === Char.Less || code === Char.Quote) && !(flags & STARTS_LINE) && this.expectsHeaderName()) {
      const end = this.matchEnd(HEADER_NAME, start);
      if (end > start) return this.slice(start, end);
    }
    if (code === Char.Quote || code === Char.Apostrophe) return this.literal(start, start);
    const escaped = code === Char.Backslash ? this.escapedIdentifier(start) : NO_NAME;
    return escaped === NO_NAME ? this.punctuator(start, code) : escaped;
  }

  private expectsHeaderName(): boolean {
    const { words } = this;
    if (words.length < 2 || !(words.at(words.length - 2) & ENDS_TEXT)) return false;
    const directive = words.at(words.length - 1);
    return !(directive & STARTS_LINE) && TAKE_HEADER_NAMES.has(nameOf(directive));
  }

  /** pp-number: digit | . digit, then any of: letter, digit, `.`, `'` before a letter or digit, a sign after e or p. */
  private number(start: number): Name {
    let at = start + 1;
    for (; ; at++) {
      const code = this.codeAt(at);
      if (CLASSES[code]! >= Class.Letter || code === Char.Dot) continue;
      if ((code === Char.Plus || code === Char.Minus) && "eEpP".includes(this.text[at - 1]!)) continue;
      if (code === Char.Apostrophe && CLASSES[this.codeAt(at + 1)]! >= Class.Letter) continue;
      return this.slice(start, at);
    }
  }

  /** One that is not closed takes the rest of its line, and is spelled as its quote alone. */
  private literal(start: number, open: number): Name {
    const quote = this.codeAt(open);
    for (let at = open + 1; ; at++) {
      const code = this.codeAt(at);
      if (code === quote) return this.slice(start, at + 1);
      if (CLASSES[code] === Class.LineEnd) {
        this.end = at;
        return SINGLES[quote]!;
      }
      if (code === Char.Backslash && CLASSES[this.codeAt(at + 1)] !== Class.LineEnd) at++;
    }
  }

  private punctuator(start: number, code: number): Name {
    if (CLASSES[this.codeAt(start + 1)] === Class.Other) {
      for (const { text, name } of COMPOUNDS[code]!) {
        if (!this.text.startsWith(text, start)) continue;
        this.end = start + text.length;
        return name;
      }
    }
    this.end = start + 1;
    return SINGLES[code]!;
  }
}
