import { intern } from "../../support/names";
import { kindOf } from "../lexer/vocabulary";
import { spellWord } from "../lexer/words";
import { Tok } from "../tokens";
import type { Expander } from "./expander";
import { LimitExceeded, LIMITS } from "./limits";
import type { PpState } from "./pp-state";
import type { TokenList } from "./token-list";

/** An `intmax_t` or a `uintmax_t`, which are all that `#if` computes with (C17 6.10.1p4). */
interface Value {
  readonly bits: bigint;
  readonly isUnsigned: boolean;
}

const FALSE: Value = { bits: 0n, isUnsigned: false };
const TRUE: Value = { bits: 1n, isUnsigned: false };
const DEFINED = intern("defined");
const TRUE_NAME = intern("true");

/** Loosest first. */
const LEVELS = [
  [Tok.Comma],
  [Tok.Question],
  [Tok.PipePipe],
  [Tok.AmpAmp],
  [Tok.Pipe],
  [Tok.Caret],
  [Tok.Amp],
  [Tok.EqualEqual, Tok.NotEqual],
  [Tok.Less, Tok.Greater, Tok.LessEqual, Tok.GreaterEqual],
  [Tok.ShiftLeft, Tok.ShiftRight],
  [Tok.Plus, Tok.Minus],
  [Tok.Star, Tok.Slash, Tok.Percent],
];
const PRECEDENCE = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:ll?|wb|i(?:8|16|32|64))?|(?:ll?|wb)u)$/i;
const CHARACTER = /\\([0-7]{1,3})|\\[xuU]([\da-fA-F]+)|\\(.)|./gsu;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

class Malformed extends Error {}

/** The value of a constant expression in a directive. One that is malformed is reported, and gives undefined. */
export function evaluate(tokens: TokenList, expander: Expander, state: PpState): bigint | undefined {
  return expander.within(tokens, () => {
    try {
      return new Evaluator(expander, state).whole().bits;
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      expander.complain(`This condition ${error.message}`);
      return undefined;
    }
  });
}

class Evaluator {
  private depth = 0;

  constructor(
    private readonly tokens: Expander,
    private readonly state: PpState,
  ) {}

  whole(): Value {
    this.tokens.next();
    const value = this.binary(0, true);
    this.check(Tok.End, "an operator");
    return value;
  }

  private get kind(): Tok {
    return kindOf(this.tokens.name);
  }

  private check(kind: Tok, wanted: string): void {
    if (this.kind !== kind) throw this.unexpected(wanted);
  }

  private unexpected(wanted: string): Malformed {
    const found = this.kind === Tok.End ? "ends" : `has \`${spellWord(this.tokens.word)}\``;
    return new Malformed(`${found} where ${wanted} should be`);
  }

  /** binary: unary (operator binary)*, with the operators from `level` up. Only a live operand can divide by zero. */
  private binary(level: number, isLive: boolean): Value {
    if (++this.depth > LIMITS.nesting) throw new LimitExceeded("The nesting of this condition", LIMITS.nesting);
    let left = this.unary(isLive);
    for (;;) {
      const operator = this.kind;
      const precedence = PRECEDENCE.get(operator) ?? -1;
      if (precedence < level) break;
      this.tokens.next();
      const holds = left.bits !== 0n;
      if (operator === Tok.Question) {
        const then = this.binary(0, isLive && holds);
        this.check(Tok.Colon, "`:`");
        this.tokens.next();
        const otherwise = this.binary(precedence, isLive && !holds);
        left = wrapped((holds ? then : otherwise).bits, then.isUnsigned || otherwise.isUnsigned);
      } else {
        const isDecided = operator === (holds ? Tok.PipePipe : Tok.AmpAmp);
        left = apply(operator, left, this.binary(precedence + 1, isLive && !isDecided), isLive);
      }
    }
    this.depth--;
    return left;
  }

  /** unary: (`+` | `-` | `~` | `!`) unary | primary */
  private unary(isLive: boolean): Value {
    const operator = this.kind;
    if (operator !== Tok.Plus && operator !== Tok.Minus && operator !== Tok.Tilde && operator !== Tok.Bang) {
      const value = this.primary(isLive);
      this.tokens.next();
      return value;
    }
    this.tokens.next();
    const { bits, isUnsigned } = this.binary(LEVELS.length, isLive);
    if (operator === Tok.Bang) return truth(bits === 0n);
    return wrapped(operator === Tok.Plus ? bits : operator === Tok.Minus ? -bits : ~bits, isUnsigned);
  }

  /** primary: constant | identifier | defined | `(` binary `)`. It stops on its last token. */
  private primary(isLive: boolean): Value {
    const { tokens } = this;
    switch (this.kind) {
      case Tok.Number:
        return integer(spellWord(tokens.word));
      case Tok.Character:
        return this.character(spellWord(tokens.word));
      case Tok.Identifier:
        if (tokens.name === DEFINED) return this.defined();
        return truth(tokens.name === TRUE_NAME && this.state.options.dialect.standard >= 2023);
      case Tok.LeftParen: {
        tokens.next();
        const value = this.binary(0, isLive);
        this.check(Tok.RightParen, "`)`");
        return value;
      }
      default:
        throw this.unexpected("a value");
    }
  }

  /** defined: `defined` identifier | `defined` `(` identifier `)` */
  private defined(): Value {
    const { tokens } = this;
    tokens.read();
    const isEnclosed = this.kind === Tok.LeftParen;
    if (isEnclosed) tokens.read();
    this.check(Tok.Identifier, "a macro's name");
    const value = truth(this.state.macros.isDefined(tokens.name));
    if (isEnclosed) {
      tokens.read();
      this.check(Tok.RightParen, "`)`");
    }
    return value;
  }

  private character(spelling: string): Value {
    const open = spelling.indexOf("'");
    const codes = [...spelling.slice(open + 1, -1).matchAll(CHARACTER)].map(([plain, octal, hex, escaped]) => {
      if (octal ?? hex) return BigInt(octal ? `0o${octal}` : `0x${hex}`);
      return BigInt(escaped ? (ESCAPES[escaped] ?? escaped.codePointAt(0)!) : plain.codePointAt(0)!);
    });
    if (codes.length === 0) throw new Malformed("has an empty character constant");
    const { charIsSigned, wcharType } = this.state.options.target;
    if (open > 0) return wrapped(codes.at(-1)!, spelling[0] !== "L" || !wcharType.signed);
    const packed = codes.reduce((all, code) => BigInt.asIntN(32, (all << 8n) | (code & 0xffn)), 0n);
    if (codes.length > 1) return wrapped(packed, false);
    return wrapped(charIsSigned ? BigInt.asIntN(8, packed) : packed, !charIsSigned);
  }
}

function truth(holds: boolean): Value {
  return holds ? TRUE : FALSE;
}

function wrapped(bits: bigint, isUnsigned: boolean): Value {
  return { bits: isUnsigned ? BigInt.asUintN(64, bits) : BigInt.asIntN(64, bits), isUnsigned };
}

function integer(spelling: string): Value {
  const [, digits, suffix] = INTEGER.exec(spelling.replaceAll("'", "")) ?? [];
  if (digits === undefined) throw new Malformed(`has \`${spelling}\`, which is not an integer`);
  const bits = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  return wrapped(bits, /u/i.test(suffix!) || bits >= 1n << 63n);
}

/** A negative count shifts the other way, as in gcc. */
function shiftLeft({ bits, isUnsigned }: Value, count: bigint): Value {
  return wrapped(bits << (count > 64n ? 64n : count < -64n ? -64n : count), isUnsigned);
}

function apply(operator: Tok, left: Value, right: Value, isLive: boolean): Value {
  const isUnsigned = left.isUnsigned || right.isUnsigned;
  const a = isUnsigned ? BigInt.asUintN(64, left.bits) : left.bits;
  const b = isUnsigned ? BigInt.asUintN(64, right.bits) : right.bits;
  if (b === 0n && (operator === Tok.Slash || operator === Tok.Percent)) {
    if (isLive) throw new Malformed("divides by zero");
    return wrapped(0n, isUnsigned);
  }
  // prettier-ignore
  switch (operator) {
    case Tok.PipePipe: return truth(a !== 0n || b !== 0n);
    case Tok.AmpAmp: return truth(a !== 0n && b !== 0n);
    case Tok.EqualEqual: return truth(a === b);
    case Tok.NotEqual: return truth(a !== b);
    case Tok.Less: return truth(a < b);
    case Tok.Greater: return truth(a > b);
    case Tok.LessEqual: return truth(a <= b);
    case Tok.GreaterEqual: return truth(a >= b);
    case Tok.ShiftLeft: return shiftLeft(left, right.bits);
    case Tok.ShiftRight: return shiftLeft(left, -right.bits);
    case Tok.Pipe: return wrapped(a | b, isUnsigned);
    case Tok.Caret: return wrapped(a ^ b, isUnsigned);
    case Tok.Amp: return wrapped(a & b, isUnsigned);
    case Tok.Plus: return wrapped(a + b, isUnsigned);
    case Tok.Minus: return wrapped(a - b, isUnsigned);
    case Tok.Star: return wrapped(a * b, isUnsigned);
    case Tok.Slash: return wrapped(a / b, isUnsigned);
    case Tok.Percent: return wrapped(a % b, isUnsigned);
    default: return right;
  }
}
