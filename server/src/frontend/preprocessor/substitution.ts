import { intern, type Name, NO_NAME } from "../../support/names";
import { lexWords } from "../lexer/lexer";
import { kindOf } from "../lexer/vocabulary";
import { nameOf, SPACED, spellWord, type Word, wordOf } from "../lexer/words";
import { Tok } from "../tokens";
import type { Part } from "./definition";
import type { Macro } from "./macro-table";
import type { Context } from "./origins";
import { spaceLike, STRIDE, type TokenList, wordsOf } from "./token-list";

/** What substitution needs of the expander. */
export interface Rescanner {
  expandAll(tokens: TokenList): TokenList;
  /** Counts work towards the limits. */
  charge(tokens: number): void;
  badPaste(left: string, right: string, context: Context): void;
}

const COMMA = intern(",");
const NO_TOKENS: TokenList = [];

/** Builds the replacement for one call of a macro (C23 6.10.5.1 to 6.10.5.3). */
export class Substitution {
  private readonly tokens: TokenList = [];
  private readonly expandedArguments: (TokenList | undefined)[] = [];

  constructor(
    private readonly rescanner: Rescanner,
    private readonly macro: Macro,
    /** One short, if the call leaves out the variable arguments. */
    private readonly args: readonly TokenList[],
    private readonly context: Context,
  ) {}

  run(): TokenList {
    this.substitute(this.macro.definition.parts);
    return this.tokens;
  }

  /** Says whether the parts begin and end with a placemarker, which matters to a `##` next to their `__VA_OPT__`. */
  private substitute(parts: readonly Part[]): { readonly opensEmpty: boolean; readonly endsEmpty: boolean } {
    const { tokens } = this;
    const origin = tokens.length;
    let opensEmpty = false;
    let endsEmpty = true;
    let space = 0;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]!;
      const start = tokens.length;
      const isOperand = part.pasted || (index + 1 < parts.length && parts[index + 1]!.pasted);
      const inner = this.append(part, isOperand);
      const isEmpty = tokens.length === start;
      if (!part.pasted) {
        if (start === origin && index > 0 && parts[index - 1]!.pasted) opensEmpty = true;
        space |= part.word & SPACED;
      }
      if (part.pasted && this.isCommaElision(parts[index - 1]!, part)) {
        if (this.args.length <= part.parameter) tokens.length -= STRIDE;
      } else if (part.pasted && !endsEmpty && !isEmpty && !inner?.opensEmpty) this.paste(start);
      else spaceLike(tokens, start, space);
      if (!isEmpty) space = 0;
      if (!isEmpty || !part.pasted) endsEmpty = isEmpty || inner?.endsEmpty === true;
    }
    return { opensEmpty, endsEmpty };
  }

  private append(part: Part, isOperand: boolean): ReturnType<Substitution["substitute"]> | undefined {
    const { tokens, context } = this;
    const site = this.macro.base + part.index;
    if (part.kind === "token") {
      tokens.push(part.word, site, context);
      return undefined;
    }
    const start = tokens.length;
    let inner;
    if (part.kind === "parameter") {
      const argument = isOperand || part.stringified ? this.written(part.parameter) : this.expanded(part.parameter);
      this.rescanner.charge(argument.length / STRIDE);
      for (let at = 0; at < argument.length; at++) tokens.push(argument[at]!);
    } else if (this.expanded(this.macro.definition.parameterCount - 1).length > 0) inner = this.substitute(part.parts);
    if (!part.stringified) return inner;
    const literal = stringify(wordsOf(tokens, start));
    this.rescanner.charge(literal.length);
    tokens.length = start;
    tokens.push(wordOf(intern(literal)), site, context);
    return undefined;
  }

  private written(parameter: number): TokenList {
    return this.args[parameter] ?? NO_TOKENS;
  }

  private expanded(parameter: number): TokenList {
    return (this.expandedArguments[parameter] ??= this.rescanner.expandAll(this.written(parameter)));
  }

  /** GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma if the variable arguments are left out. */
  private isCommaElision(left: Part, right: Part): boolean {
    const { isVariadic, parameterCount } = this.macro.definition;
    const isRest = isVariadic && right.parameter === parameterCount - 1 && !right.stringified;
    return isRest && left.kind === "token" && nameOf(left.word) === COMMA;
  }

  /** Joins the token at `right` to the one before it. */
  private paste(right: number): void {
    const { tokens, context } = this;
    const left = right - STRIDE;
    const leftText = spellWord(tokens[left]!);
    const rightText = spellWord(tokens[right]!);
    this.rescanner.charge(leftText.length + rightText.length);
    const joined = singleToken(leftText + rightText);
    if (joined === NO_NAME) return this.rescanner.badPaste(leftText, rightText, context);
    tokens[left] = wordOf(joined, tokens[left]! & SPACED);
    if (tokens[left + 2] !== context) {
      // The new token is written nowhere, so it counts as the macro's.
      tokens[left + 1] = this.macro.base + this.macro.definition.parts[0]!.index;
      tokens[left + 2] = context;
    }
    tokens.splice(right, STRIDE);
  }
}

function singleToken(text: string): Name {
  if (/^\w+$/.test(text)) return intern(text);
  const [first] = lexWords(text);
  return first !== undefined && spellWord(first) === text ? nameOf(first) : NO_NAME;
}

export function quote(text: string): string {
  return `"${escape(text)}"`;
}

function escape(text: string): string {
  return text.replace(/["\\]/g, "\\$&");
}

function stringify(words: readonly Word[]): string {
  let text = "";
  for (const word of words) {
    if (text !== "" && word & SPACED) text += " ";
    const kind = kindOf(nameOf(word));
    text += kind === Tok.String || kind === Tok.Character ? escape(spellWord(word)) : spellWord(word);
  }
  return `"${text}"`;
}
