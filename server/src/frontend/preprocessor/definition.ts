import { intern, type Name } from "../../support/names";
import { kindOf } from "../lexer/vocabulary";
import { nameOf, SPACED, type Word } from "../lexer/words";
import { Tok } from "../tokens";
import { endOfLine } from "./directive-map";

/** One operand in a macro's replacement list. */
export interface Part {
  readonly kind: "token" | "parameter" | "optional";
  /** Its first token, and where that is in the file. */
  readonly word: Word;
  readonly index: number;
  /** For a `parameter`: which one. */
  readonly parameter: number;
  /** For an `optional`: what `__VA_OPT__` encloses. */
  readonly parts: readonly Part[];
  /** Whether `#` comes before it, and whether `##` joins it to the part before. */
  readonly stringified: boolean;
  readonly pasted: boolean;
}

export interface Definition {
  readonly isFunction: boolean;
  /** With the one that takes the variable arguments, which is the last. */
  readonly parameterCount: number;
  readonly isVariadic: boolean;
  readonly parts: readonly Part[];
  /** Why the macro cannot be used. */
  readonly fault: string | undefined;
}

const VA_ARGS = intern("__VA_ARGS__");
const VA_OPT = intern("__VA_OPT__");
const NO_PARTS: readonly Part[] = [];

/** Parses the rest of a `#define` line, from the macro's name at `index`. */
export function parseDefinition(words: Int32Array, index: number): Definition {
  return new DefinitionParser(words, index + 1, endOfLine(words, index)).parse();
}

class DefinitionParser {
  private readonly parameters = new Map<Name, number>();
  private isFunction = false;
  private isVariadic = false;
  private fault: string | undefined;

  constructor(
    private readonly words: Int32Array,
    private at: number,
    private readonly end: number,
  ) {}

  parse(): Definition {
    this.isFunction = !(this.words[this.at]! & SPACED) && this.accept(Tok.LeftParen);
    if (this.isFunction && !this.parameterList()) this.fault = "its parameter list is malformed";
    const parts = this.replacementList(false);
    const { isFunction, isVariadic, fault } = this;
    return { isFunction, parameterCount: this.parameters.size, isVariadic, parts, fault };
  }

  private get kind(): Tok {
    return this.at < this.end ? kindOf(this.name) : Tok.End;
  }

  private get name(): Name {
    return nameOf(this.words[this.at]!);
  }

  private accept(kind: Tok): boolean {
    if (this.kind !== kind) return false;
    this.at++;
    return true;
  }

  /** parameters: `)` | (identifier `,`)* (identifier | identifier? `...`) `)` */
  private parameterList(): boolean {
    if (this.accept(Tok.RightParen)) return true;
    do {
      const { name } = this;
      const isNamed = this.accept(Tok.Identifier);
      this.isVariadic = this.accept(Tok.Ellipsis);
      if ((!isNamed && !this.isVariadic) || this.parameters.has(name)) return false;
      this.parameters.set(isNamed ? name : VA_ARGS, this.parameters.size);
    } while (!this.isVariadic && this.accept(Tok.Comma));
    return this.accept(Tok.RightParen);
  }

  /** replacement-list: (part (`##` part)*)*, up to the end of the line or the `)` of a `__VA_OPT__`. */
  private replacementList(inOptional: boolean): Part[] {
    const parts: Part[] = [];
    for (let depth = 0; ;) {
      let pasted = false;
      while (this.accept(Tok.HashHash)) pasted = true;
      const { kind } = this;
      const isOver = kind === Tok.End || (inOptional && depth === 0 && kind === Tok.RightParen);
      if (pasted && (isOver || parts.length === 0)) this.fault ??= "its `##` lacks an operand";
      if (isOver) return parts;
      if (kind === Tok.LeftParen) depth++;
      else if (kind === Tok.RightParen) depth--;
      parts.push(this.part(pasted, inOptional));
    }
  }

  /** part: token | `#`? parameter | `#`? `__VA_OPT__` `(` replacement-list `)` */
  private part(pasted: boolean, inOptional: boolean): Part {
    const index = this.at;
    const word = this.words[index]!;
    const stringified = this.isFunction && index + 1 < this.end && this.accept(Tok.Hash);
    const { name } = this;
    this.at++;
    const parameter = this.parameters.get(name) ?? -1;
    let kind: Part["kind"] = parameter < 0 ? "token" : "parameter";
    let parts = NO_PARTS;
    if (name === VA_OPT && this.isVariadic && !inOptional && this.accept(Tok.LeftParen)) {
      kind = "optional";
      parts = this.replacementList(true);
      if (!this.accept(Tok.RightParen)) this.fault ??= "its `__VA_OPT__` is not closed";
    }
    if (stringified && kind === "token") this.fault ??= "its `#` is not followed by a parameter";
    return { kind, word, index, parameter, parts, stringified, pasted };
  }
}
