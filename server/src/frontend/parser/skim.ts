/** Finds where external declarations end and what they name, from their tokens alone and far faster than parsing. */
import type { Name } from "../../support/names";
import type { Loc } from "../source-map";
import { Tok, type Tokens } from "../tokens";
import { closingBracket } from "./parser";

/**
 * `names` declares functions, typedefs and enums and nothing more. `private` also defines a struct, or declares a
 * variable, or defines what other units cannot link with. `other` defines what they can, or was not understood.
 */
export type Effect = "names" | "private" | "other";

export class Skimmer {
  /** Of the declaration that was skimmed last. Tags and ordinary names are not told apart. */
  readonly declared: Name[] = [];
  loc: Loc;
  private readonly kinds: Uint8Array;
  private readonly names: Int32Array;
  /** The first mention of a tag declares it. */
  private readonly tags = new Set<Name>();
  private definesRecord = false;

  constructor(tokens: Tokens, start: Loc) {
    this.kinds = tokens.kinds;
    this.names = tokens.names;
    this.loc = start;
  }

  /** Moves past one declaration. */
  declaration(): Effect {
    const { kinds, declared } = this;
    declared.length = 0;
    this.definesRecord = false;
    let hasType = false;
    let isNamed = false;
    let isTypedef = false;
    let isExtern = false;
    let isLocal = false;
    let hasVariable = false;
    for (; ; this.loc++) {
      const kind = kinds[this.loc]!;
      if (kind === Tok.Identifier) {
        const opens = kinds[this.loc + 1] === Tok.LeftParen;
        if (isNamed || (!hasType && opens && kinds[this.loc + 2] !== Tok.Star)) return this.giveUp();
        if (hasType) {
          declared.push(this.names[this.loc]!);
          isNamed = true;
          hasVariable ||= !opens && !isTypedef && kinds[this.loc - 1] !== Tok.LeftParen;
        }
        hasType = true;
      } else if (kind === Tok.Semicolon) {
        this.loc++;
        if (declared.length === 0 || (hasVariable && !isExtern && !isLocal)) return "other";
        return hasVariable || this.definesRecord ? "private" : "names";
      } else if (kind === Tok.LeftBracket || (kind === Tok.LeftParen && isNamed)) this.skipBrackets(this.loc);
      else if (kind === Tok.Attribute || kind === Tok.Asm || kind === Tok.Declspec || kind === Tok.Alignas) {
        this.skipBrackets(this.loc + 1);
      } else if (kind >= Tok.Void) {
        if (isNamed) return this.giveUp();
        hasType = true;
        if (kind >= Tok.Struct && kind <= Tok.Enum) this.tagged();
        else if (kind === Tok.BitInt || kind === Tok.Typeof || kind === Tok.TypeofUnqual)
          this.skipBrackets(this.loc + 1);
      } else if (kind === Tok.Atomic && kinds[this.loc + 1] === Tok.LeftParen) {
        hasType = true;
        this.skipBrackets(this.loc + 1);
      } else if (kind === Tok.LeftBrace && isNamed) {
        this.skipBrackets(this.loc);
        this.loc++;
        return isLocal ? "private" : "other";
      } else if (kind === Tok.Assign && isNamed && isLocal) {
        this.skipInitializer();
        hasVariable = true;
      } else if (kind === Tok.Comma) isNamed = false;
      else if (kind === Tok.Typedef) isTypedef = true;
      else if (kind === Tok.Extern) isExtern = true;
      else if (kind === Tok.Static || kind === Tok.Inline) isLocal = true;
      else if (
        kind < Tok.Typedef &&
        kind !== Tok.Star &&
        kind !== Tok.LeftParen &&
        kind !== Tok.RightParen &&
        kind !== Tok.Extension
      ) {
        return this.giveUp();
      }
    }
  }

  /** Stops on the closing bracket, or just before the end. Does nothing if no bracket opens there. */
  private skipBrackets(open: Loc): void {
    const kind = this.kinds[open];
    if (kind !== Tok.LeftParen && kind !== Tok.LeftBracket && kind !== Tok.LeftBrace) return;
    this.loc = Math.min(closingBracket(this.kinds, open), this.kinds.length - 2);
  }

  private skipInitializer(): void {
    for (
      let next = this.kinds[this.loc + 1];
      next !== Tok.Comma && next !== Tok.Semicolon && next !== Tok.End;
      next = this.kinds[this.loc + 1]
    ) {
      this.skipBrackets(++this.loc);
    }
  }

  private giveUp(): Effect {
    for (let kind = this.kinds[this.loc]; kind !== Tok.End; kind = this.kinds[this.loc]) {
      if (kind === Tok.LeftBrace) this.skipBrackets(this.loc);
      this.loc++;
      if (kind === Tok.Semicolon || kind === Tok.LeftBrace) break;
    }
    return "other";
  }

  /** From `struct`, `union` or `enum` to the last token of the specifier, with the tags and constants inside it. */
  private tagged(): void {
    const { kinds } = this;
    this.tagHead();
    if (kinds[this.loc + 1] !== Tok.LeftBrace) return;
    const close = Math.min(closingBracket(kinds, this.loc + 1), kinds.length - 2);
    this.definesRecord = true;
    while (this.loc < close) {
      const kind = kinds[++this.loc]!;
      if (kind >= Tok.Struct && kind <= Tok.Enum) this.tagHead();
    }
  }

  /** Stops before the `{` of a struct or union, and on the `}` of an enum. */
  private tagHead(): void {
    const { kinds, names } = this;
    const isEnum = kinds[this.loc] === Tok.Enum;
    while (kinds[this.loc + 1] === Tok.Attribute || kinds[this.loc + 1] === Tok.Declspec)
      this.skipBrackets(++this.loc + 1);
    if (kinds[this.loc + 1] === Tok.Identifier) {
      const tag = names[++this.loc]!;
      const after = kinds[this.loc + 1];
      if (!this.tags.has(tag) || after === Tok.LeftBrace || after === Tok.Semicolon || after === Tok.Colon)
        this.declared.push(tag);
      this.tags.add(tag);
    }
    if (!isEnum) return;
    if (kinds[this.loc + 1] === Tok.Colon) {
      this.loc++;
      while (kinds[this.loc + 1] === Tok.Identifier || kinds[this.loc + 1]! >= Tok.Typedef) this.loc++;
    }
    if (kinds[this.loc + 1] !== Tok.LeftBrace) return;
    const open = this.loc + 1;
    this.skipBrackets(open);
    for (let loc = open + 1; loc < this.loc; loc++) {
      if (kinds[loc] === Tok.Identifier && (loc === open + 1 || kinds[loc - 1] === Tok.Comma))
        this.declared.push(names[loc]!);
    }
  }
}
