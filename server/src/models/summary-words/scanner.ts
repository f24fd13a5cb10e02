/** The tokens of one entry of a summary: `arg1->8:int32 = 0`. */
import { unknownName } from "../../support/nearest-name";
import { UsageError } from "../../support/usage-error";

const NAME = /^[\p{L}_$][\p{L}\d_$]*$/u;
const NUMBER = /^(0x[\da-f]+|\d+)$/i;
const TOKEN = /"(?:[^"\\]|\\["\\])*"|->|\.\.|<<|>>|[=!<>]=|[\p{L}\d_$]+|\S/gu;

/** As `Scanner.name` reads it. */
export const quoted = (name: string): string => (NAME.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`);

export class Scanner {
  private readonly tokens: string[];

  constructor(readonly text: string) {
    this.tokens = text.match(TOKEN) ?? [];
  }

  /** Empty past the end. */
  peek(ahead = 0): string {
    return this.tokens[ahead] ?? "";
  }

  take(): string {
    return this.tokens.shift() ?? "";
  }

  accept(token: string): boolean {
    return this.peek() === token && this.take() === token;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.expected(`\`${token}\``);
  }

  expected(what: string): UsageError {
    const found = this.peek() === "" ? "at the end of" : `before \`${this.peek()}\` in`;
    const isCut = this.peek() === "" && this.text.split("(").length > this.text.split(")").length;
    const hint = isCut ? "; inside `[…]` or `{…}`, quote a word that holds a comma" : "";
    return new UsageError(`expected ${what} ${found} \`${this.text}\`${hint}`);
  }

  /** `( inner )` */
  enclosed<T>(inner: () => T): T {
    this.expect("(");
    const result = inner();
    this.expect(")");
    return result;
  }

  get isAtName(): boolean {
    return NAME.test(this.peek());
  }

  /** How many tokens the integer that comes next has; 0 if none does. */
  get integerLength(): number {
    const signs = this.peek() === "-" ? 1 : 0;
    return NUMBER.test(this.peek(signs)) ? signs + 1 : 0;
  }

  integer(): bigint {
    if (this.integerLength === 0) throw this.expected("a number");
    return this.accept("-") ? -BigInt(this.take()) : BigInt(this.take());
  }

  integerWithin(low: number, high: number): number {
    const value = this.integer();
    if (value < low || value > high) throw new UsageError(`the number ${value} is out of range`);
    return Number(value);
  }

  /** A name as in C, or any text in double quotes. */
  name(what: string): string {
    if (this.isAtName) return this.take();
    if (!/^".+"$/s.test(this.peek())) throw this.expected(what);
    return this.take().slice(1, -1).replace(/\\(.)/g, "$1");
  }

  oneOf<const Word extends string>(what: string, words: readonly Word[]): Word {
    const word = words.find((it) => this.accept(it));
    if (word !== undefined) return word;
    const choices = words.map((it) => `\`${it}\``).join(", ");
    throw this.isAtName
      ? new UsageError(unknownName(what, this.peek(), words).replace(/`$/, `\`; expected one of ${choices}`))
      : this.expected(`one of ${choices}`);
  }
}

/** Reads the whole of a YAML scalar. */
export function scan<T>(written: unknown, read: (scanner: Scanner) => T): T {
  if (typeof written === "number" && !Number.isSafeInteger(written))
    throw new UsageError(`expected an integer, and quotes around a very large one, not ${written}`);
  if (written !== null && typeof written !== "string" && typeof written !== "number")
    throw new UsageError(`expected words, not \`${JSON.stringify(written)}\``);
  const scanner = new Scanner(String(written));
  const result = read(scanner);
  if (scanner.peek() !== "") throw new UsageError(`cannot read \`${scanner.text}\` from \`${scanner.peek()}\` on`);
  return result;
}
