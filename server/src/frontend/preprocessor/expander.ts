import { intern, type Name, spell } from "../../support/names";
import { END, ENDS_TEXT, nameOf, PAINTED, SPACED, type Word, wordOf } from "../lexer/words";
import { mayClose } from "./directive-map";
import { LimitExceeded, LIMITS } from "./limits";
import { BUILTIN, type Macro, UNDEFINED } from "./macro-table";
import type { OpenFiles } from "./open-files";
import { type Context, IN_FILE, type Site } from "./origins";
import type { PpState } from "./pp-state";
import { type Rescanner, Substitution } from "./substitution";
import { spaceLike, STRIDE, type TokenList } from "./token-list";

/** What the expander calls back for. */
export interface ExpanderClient {
  /** Runs the directive at the cursor, which stands among a macro's arguments. */
  directive(): void;
  /** The spelling that a built-in macro gives, having read its operands: "" for no token, undefined to leave it be. */
  builtin(name: Name): string | undefined;
}

/** Tokens that are read before the file is. */
interface Frame {
  readonly tokens: TokenList;
  at: number;
  /** The macro that they replace, unless that is built in. */
  readonly macro: Macro | undefined;
  /** Whether past their end there is only `END`. */
  readonly isClosed: boolean;
}

const LEFT_PAREN = intern("(");
const RIGHT_PAREN = intern(")");
const COMMA = intern(",");
const [SEMICOLON, LEFT_BRACE, RIGHT_BRACE] = [intern(";"), intern("{"), intern("}")];
const NO_ARGUMENTS: readonly TokenList[] = [];
/** What an expansion costs by itself, in tokens. */
const CALL_COST = 4;

/** Replaces macros (C17 6.10.3). It holds one current token, which `read` and `next` move on. */
export class Expander implements Rescanner {
  word: Word = END;
  site: Site = 0;
  context: Context = IN_FILE;
  /** How many closed lists are being read: arguments, and the operands of directives. */
  nesting = 0;
  private readonly frames: Frame[] = [];
  /** `SPACED`, if that is owed to the next token by a macro that gave none. */
  private owedSpace = 0;
  private work = 0;
  private workBeforeUse = 0;

  constructor(
    private readonly state: PpState,
    private readonly files: OpenFiles,
    private readonly client: ExpanderClient,
  ) {}

  get name(): Name {
    return nameOf(this.word);
  }

  /** Puts out all that comes of the macro name at the cursor. */
  emitUse(): void {
    const { output } = this.state;
    const from = output.count;
    const cursor = this.files.current;
    const first = cursor.site;
    this.workBeforeUse = this.work;
    this.read();
    if (!this.replace()) return output.push(this.word, first, IN_FILE);
    try {
      while (this.openFrame()) {
        this.read();
        if (!this.replace()) output.push(this.word, this.site, this.context);
      }
    } catch (error) {
      output.truncate(from);
      throw error;
    }
    this.owedSpace = 0;
    output.closeUse(from, first, cursor.site - 1);
  }

  /** Moves to the next token as it stands. */
  read(): void {
    const frame = this.openFrame();
    if (!frame) return this.readFile();
    const { tokens, at } = frame;
    if (at === tokens.length) {
      this.word = END;
      return;
    }
    this.word = tokens[at]! | this.owedSpace;
    this.site = tokens[at + 1]!;
    this.context = tokens[at + 2]!;
    this.owedSpace = 0;
    frame.at += STRIDE;
  }

  /** Moves to the next token that is not replaced. */
  next(): void {
    do this.read();
    while (this.replace());
  }

  /** Runs `reader` with nothing to read but `tokens`. */
  within<T>(tokens: TokenList, reader: () => T): T {
    if (++this.nesting > LIMITS.nesting) throw new LimitExceeded("The nesting of macro calls", LIMITS.nesting);
    const { frames, owedSpace } = this;
    const depth = frames.length;
    frames.push({ tokens, at: 0, macro: undefined, isClosed: true });
    const result = reader();
    while (frames.length > depth) this.popFrame();
    this.nesting--;
    this.owedSpace = owedSpace;
    return result;
  }

  expandAll(tokens: TokenList): TokenList {
    let at = 0;
    while (at < tokens.length && !this.state.macros.isDefined(nameOf(tokens[at]!))) at += STRIDE;
    if (at === tokens.length) return tokens;
    return this.within(tokens, () => {
      const expanded: TokenList = [];
      for (this.next(); this.word !== END; this.next()) expanded.push(this.word, this.site, this.context);
      return expanded;
    });
  }

  isBeforeParenthesis(): boolean {
    const frame = this.openFrame();
    if (frame) return frame.at < frame.tokens.length && nameOf(frame.tokens[frame.at]!) === LEFT_PAREN;
    const { words, index } = this.files.current;
    return nameOf(words[index]!) === LEFT_PAREN;
  }

  /** Reads from the `(` that follows to its `)`, and gives what is between as it stands; undefined if there is no `)`. */
  readOperand(): TokenList | undefined {
    return this.readArguments(1)?.[0];
  }

  charge(tokens: number): void {
    this.work += tokens;
    if (this.work - this.workBeforeUse > LIMITS.tokensPerUse) {
      throw new LimitExceeded("The number of tokens in this macro's expansion", LIMITS.tokensPerUse);
    }
    if (this.work > LIMITS.expansionTokens) {
      throw new LimitExceeded("The number of tokens in all macro expansions", LIMITS.expansionTokens);
    }
  }

  badPaste(left: string, right: string, context: Context): void {
    // Microsoft's compiler keeps the two tokens and says nothing.
    if (this.state.options.dialect.microsoft) return;
    this.complain(`\`##\` cannot make one token of \`${left}\` and \`${right}\``, this.site, context);
  }

  /** Reports at the text that stands for the token in its file. */
  complain(message: string, site = this.site, context = this.context): void {
    const { output, origins } = this.state;
    output.complain("syntax", message, origins.writtenFirst(site, context), origins.writtenLast(site, context));
  }

  /** The frame that the next token comes from, after leaving the macros whose replacements are used up. */
  private openFrame(): Frame | undefined {
    const { frames } = this;
    while (frames.length > 0) {
      const frame = frames[frames.length - 1]!;
      if (frame.at < frame.tokens.length || frame.isClosed) return frame;
      this.popFrame();
    }
    return undefined;
  }

  private popFrame(): void {
    const { macro } = this.frames.pop()!;
    if (macro) macro.isActive = false;
  }

  /** A call does not reach past the end of its file. */
  private readFile(): void {
    const cursor = this.files.current;
    while (cursor.words[cursor.index]! & ENDS_TEXT) {
      if (cursor.words[cursor.index] === END || this.files.current !== cursor) break;
      this.client.directive();
    }
    this.site = cursor.site;
    this.context = IN_FILE;
    this.word = this.files.current === cursor ? cursor.words[cursor.index]! : END;
    if (this.word !== END) cursor.index++;
  }

  /** If the current token starts a call of a macro, takes the call and leaves its replacement to be read. */
  private replace(): boolean {
    const { word, site, context } = this;
    const name = nameOf(word);
    const { macros, origins } = this.state;
    const meaning = macros.meaningOf(name);
    if (meaning === UNDEFINED || word & PAINTED) return false;
    if (meaning === BUILTIN) return this.replaceBuiltin();
    const macro = macros.macroAt(meaning);
    if (macro.isActive) {
      this.word |= PAINTED;
      return false;
    }
    const { isFunction, parts, fault } = macro.definition;
    if (isFunction && !this.isBeforeParenthesis()) return false;
    const args = isFunction ? this.argumentsOf(macro) : NO_ARGUMENTS;
    if (!args) return true;
    if (fault !== undefined) {
      this.complain(`The macro \`${spell(name)}\` cannot be used: ${fault}`, site, context);
      return true;
    }
    this.charge(parts.length + CALL_COST);
    const expansion = origins.expand(meaning, site, context, this.site, this.context);
    this.push(new Substitution(this, macro, args, expansion).run(), word, macro);
    return true;
  }

  private replaceBuiltin(): boolean {
    const { word, site, context } = this;
    const spelling = this.client.builtin(nameOf(word));
    if (spelling === undefined) return false;
    const tokens = spelling === "" ? [] : [wordOf(intern(spelling)), site, context];
    this.push(tokens, word, undefined);
    return true;
  }

  private push(tokens: TokenList, call: Word, macro: Macro | undefined): void {
    if (tokens.length === 0) {
      this.owedSpace = call & SPACED;
      return;
    }
    spaceLike(tokens, 0, call);
    if (macro) macro.isActive = true;
    this.frames.push({ tokens, at: 0, macro, isClosed: false });
  }

  /** Reads the arguments of the macro that the current token names. A bad call is reported, and gives undefined. */
  private argumentsOf({ definition }: Macro): readonly TokenList[] | undefined {
    const { name, site, context } = this;
    const { parameterCount, isVariadic } = definition;
    const args = this.readArguments(isVariadic ? parameterCount : Infinity);
    if (!args) {
      this.complain(`This call of the macro \`${spell(name)}\` has no closing \`)\``, site, context);
      return undefined;
    }
    // `f()` passes one empty argument, but to GNU C it leaves out a lone `...`.
    const isBare = args.length === 1 && args[0]!.length === 0;
    const allowsNone = parameterCount === 0 || (isVariadic && parameterCount === 1 && this.state.options.dialect.gnu);
    if (isBare && allowsNone) return NO_ARGUMENTS;
    const required = isVariadic ? parameterCount - 1 : parameterCount;
    if (args.length === parameterCount || args.length === required || definition.fault !== undefined) return args;
    const takes = `${isVariadic ? "at least " : ""}${required} argument${required === 1 ? "" : "s"}`;
    this.complain(`The macro \`${spell(name)}\` takes ${takes}, but is given ${args.length}`, site, context);
    return undefined;
  }

  /** A call that is never closed ends at the current token, which is put back, so that the rest of the file is not lost. */
  private closesInFile(depth: number): boolean {
    const cursor = this.files.current;
    if (mayClose(cursor.words, cursor.index, depth + 1)) return true;
    this.charge((cursor.words.length - cursor.index) >> 3);
    cursor.index--;
    return false;
  }

  /** Reads from a `(` to its `)`. Commas do not split the argument number `most`. */
  private readArguments(most: number): TokenList[] | undefined {
    const { macros } = this.state;
    let argument: TokenList = [];
    const args = [argument];
    let willClose = false;
    this.read();
    for (let depth = 0, count = 0; ; count++) {
      this.read();
      let { word } = this;
      const name = nameOf(word);
      if (word === END) return undefined;
      if (
        !willClose &&
        this.frames.length === 0 &&
        (name === SEMICOLON || name === LEFT_BRACE || name === RIGHT_BRACE)
      ) {
        willClose = this.closesInFile(depth);
        if (!willClose) return undefined;
      }
      if (name === LEFT_PAREN) depth++;
      else if (name === RIGHT_PAREN && depth-- === 0) {
        this.charge(count);
        return args;
      } else if (name === COMMA && depth === 0 && args.length < most) {
        args.push((argument = []));
        continue;
      }
      // The macro may be over by the time that the argument is expanded.
      const meaning = this.frames.length > 0 ? macros.meaningOf(name) : UNDEFINED;
      if (meaning > BUILTIN && macros.macroAt(meaning).isActive) word |= PAINTED;
      argument.push(word, this.site, this.context);
    }
  }
}
