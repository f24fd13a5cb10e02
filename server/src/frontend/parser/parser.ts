import type { Int } from "../../support/int";
import { type Name, spell } from "../../support/names";
import type { Bound, Expression, Label } from "../ast";
import { PUNCTUATORS } from "../lexer/vocabulary";
import type { Dialect } from "../options";
import { type Meaning, Scopes, type Tagged } from "../semantics/scopes";
import { SourceError, spanAt } from "../semantics/source-error";
import { Symbols } from "../semantics/symbols";
import type { TargetTypes } from "../semantics/target-types";
import type { Loc, Span } from "../source-map";
import { Tok, type Tokens } from "../tokens";
import type { CType, IntType, RecordDefinition } from "../types";
import type { Faults } from "./faults";
import type { Specifiers } from "./specifiers";

/** Brackets, statements and operators inside one another. Every later stage may recurse this deep. */
export const MAX_NESTING = 256;

/** The rules that C's grammar reaches in a circle. Going through here keeps the modules free of one. */
export interface Grammar {
  expression(p: Parser): Expression;
  assignment(p: Parser): Expression;
  conditional(p: Parser): Expression;
  statementExpression(p: Parser): Expression;
  specifiers(p: Parser): Specifiers;
  typeName(p: Parser): CType;
}

export interface LabelState {
  readonly label: Label;
  readonly firstUse: Loc;
  isDefined: boolean;
}

/** What holds inside one function's body. */
export interface FunctionContext {
  readonly name: string;
  readonly returns: CType;
  readonly labels: Map<Name, LabelState>;
  readonly allLabels: LabelState[];
  loops: number;
  switch: { readonly type: IntType; hasDefault: boolean; readonly values: Set<Int> } | undefined;
}

/** A place in the tokens, and all that is known there. The rules of the grammar are functions of it. */
export class Parser {
  readonly kinds: Uint8Array;
  readonly names: Int32Array;
  loc: Loc = 0;
  /** Of the token at `loc`. */
  kind: Tok;
  nesting = 0;
  readonly ordinary = new Scopes<Meaning>();
  readonly tags = new Scopes<Tagged>();
  readonly symbols: Symbols;
  function: FunctionContext | undefined = undefined;
  /** The bounds of variable-length arrays that were read, until the construct that evaluates them takes them. */
  readonly bounds: Bound[] = [];
  boundCount = 0;
  readonly records = new Map<RecordDefinition, string | undefined>();
  /** Where `suppress` attributes stand whose statement or declaration has not ended. */
  readonly openSuppressions: Loc[] = [];
  readonly suppressed: Span[] = [];

  constructor(
    readonly tokens: Tokens,
    readonly dialect: Dialect,
    readonly types: TargetTypes,
    readonly faults: Faults,
    readonly grammar: Grammar,
  ) {
    this.kinds = tokens.kinds;
    this.names = tokens.names;
    this.kind = this.kinds[0]!;
    this.symbols = new Symbols(this.ordinary, types);
  }

  get name(): Name {
    return this.names[this.loc]!;
  }

  get spelling(): string {
    return spell(this.names[this.loc]!);
  }

  /** A method, so that the type checker does not take what it learned of `kind` to hold after a step. */
  is(kind: Tok): boolean {
    return this.kind === kind;
  }

  peek(ahead = 1): Tok {
    return this.kinds[this.loc + ahead] ?? Tok.End;
  }

  moveTo(loc: Loc): void {
    this.loc = loc;
    this.kind = this.kinds[loc]!;
  }

  /** Gives the place of the token that it passes, which must not be the end. */
  next(): Loc {
    this.kind = this.kinds[this.loc + 1]!;
    return this.loc++;
  }

  accept(kind: Tok): boolean {
    if (this.kind !== kind) return false;
    this.kind = this.kinds[++this.loc]!;
    return true;
  }

  expect(kind: Tok): Loc {
    if (this.kind === kind) return this.next();
    const punctuator = Object.keys(PUNCTUATORS).find((spelling) => PUNCTUATORS[spelling] === kind);
    return this.expected(punctuator ? `'${punctuator}'` : kind === Tok.String ? "a string" : "a name");
  }

  expected(what: string): never {
    const found = this.kind === Tok.End ? "the file ends" : `found '${this.spelling.slice(0, 40)}'`;
    throw new SourceError(`Expected ${what}, but ${found}`, spanAt(this.loc));
  }

  /** From `first` to the token that was read last. */
  span(first: Loc, at = first): Span {
    return { first, last: this.loc - 1, at };
  }

  /** Passes a bracket, its partner and all between. */
  skipBrackets(): void {
    const close = closingBracket(this.kinds, this.loc);
    if (this.kinds[close] === Tok.End)
      throw new SourceError(`This '${this.spelling}' is never closed`, spanAt(this.loc));
    this.moveTo(close + 1);
  }

  /** To be undone with `nesting--`. After an error, whoever recovers resets it. */
  descend(): void {
    if (++this.nesting > MAX_NESTING) this.tooDeep();
  }

  tooDeep(): never {
    throw new SourceError(`This code is nested beyond the limit of ${MAX_NESTING} levels`, spanAt(this.loc), "limit");
  }

  /** Gives the depth to return to. */
  enterScope(): number {
    this.tags.depth++;
    return this.ordinary.depth++;
  }

  leaveScopes(depth: number): void {
    this.ordinary.leaveTo(depth);
    this.tags.leaveTo(depth);
  }

  takeBounds(mark: number): readonly Bound[] {
    return this.bounds.length === mark ? NONE : this.bounds.splice(mark);
  }

  /** Ends a statement or declaration that began at `first`. */
  closeSuppressions(first: Loc): void {
    const open = this.openSuppressions;
    if (open.length === 0 || open[open.length - 1]! < first) return;
    while (open.length > 0 && open[open.length - 1]! >= first) open.pop();
    this.suppressed.push(this.span(first));
  }

  isTypedefName(loc: Loc): boolean {
    return this.kinds[loc] === Tok.Identifier && this.ordinary.find(this.names[loc]!)?.kind === "typedef";
  }

  /** Whether declaration specifiers begin at `loc`. */
  startsSpecifiers(loc: Loc): boolean {
    return this.kinds[loc]! >= Tok.Typedef || this.isTypedefName(loc);
  }
}

export const NONE: readonly never[] = [];

/** The partner of the bracket at `open`, counting only brackets of its shape; or else the end. */
export function closingBracket(kinds: Uint8Array, open: Loc): Loc {
  const left = kinds[open]!;
  let loc = open;
  for (let depth = 1; depth > 0 && kinds[loc] !== Tok.End;) {
    const kind = kinds[++loc];
    if (kind === left) depth++;
    else if (kind === left + 1) depth--;
  }
  return loc;
}
