/** The syntax of the words in the settings: `orNull(allocated(1))`. */
import { unknownName } from "../support/nearest-name";
import { UsageError } from "../support/usage-error";

/** The C standard guarantees no more parameters than this. */
export const MAX_POSITION = 127;

/** `word`, `word(operand, …)` or a number. */
export type Phrase = number | { readonly word: string; readonly operands: readonly Phrase[] };

/** How a word is written, for messages, and what it makes of its operands. */
export type Vocabulary<T> = Readonly<Record<string, readonly [usage: string, make: (...operands: Phrase[]) => T]>>;

export function parsePhrase(written: unknown): Phrase {
  if (typeof written !== "string") throw new UsageError(`expected a word, not \`${JSON.stringify(written)}\``);
  const tokens = written.match(/-?\d+|\w+|\S/g) ?? [];
  const malformed = () =>
    new UsageError(`cannot read \`${written}\`; inside \`[…]\` or \`{…}\`, quote a word that holds a comma`);
  const accept = (token: string) => tokens[0] === token && tokens.shift() !== undefined;
  const phrase = (): Phrase => {
    const word = tokens.shift() ?? "";
    if (/^-?\d+$/.test(word)) return Number(word);
    if (!/^\w+$/.test(word)) throw malformed();
    const operands: Phrase[] = [];
    if (accept("(") && !accept(")")) {
      do operands.push(phrase());
      while (accept(","));
      if (!accept(")")) throw malformed();
    }
    return { word, operands };
  };
  const whole = phrase();
  if (tokens.length > 0) throw malformed();
  return whole;
}

export function meaning<T>(what: string, vocabulary: Vocabulary<T>, phrase: Phrase): T {
  if (typeof phrase === "number") throw new UsageError(`expected a word for the ${what}, not the number ${phrase}`);
  const { word, operands } = phrase;
  if (!Object.hasOwn(vocabulary, word))
    throw new UsageError(unknownName(`${what} word`, word, Object.keys(vocabulary)));
  const [usage, make] = vocabulary[word]!;
  if (!usage.includes("…") && operands.length !== make.length) {
    throw new UsageError(`\`${word}\` is written \`${word}${usage}\``);
  }
  return make(...operands);
}

export function integer(phrase: Phrase, min = Number.MIN_SAFE_INTEGER): number {
  if (typeof phrase !== "number") throw new UsageError(`expected a number, not \`${phrase.word}\``);
  if (phrase < min || !Number.isSafeInteger(phrase)) throw new UsageError(`the number ${phrase} is out of range`);
  return phrase;
}

export function interval(low: Phrase, high: Phrase): [number, number] {
  return [integer(low), integer(high, integer(low))];
}

export function applied<Operand, T>(
  combinators: Record<string, (operand: Operand) => T>,
  usage: string,
  read: (phrase: Phrase) => Operand,
): Vocabulary<T> {
  const entries = Object.entries(combinators);
  return Object.fromEntries(entries.map(([name, make]) => [name, [usage, (phrase: Phrase) => make(read(phrase))]]));
}
