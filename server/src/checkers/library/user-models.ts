/** Reads the `functions` setting: models in the words of the built-in tables. */
import { unknownName } from "../../support/nearest-name";
import { UsageError } from "../../support/usage-error";
import * as words from "./combinators";
import type { Argument, Model, Result, Size } from "./model";

/** `word`, `word(operand, …)` or a number. */
type Phrase = number | { readonly word: string; readonly operands: readonly Phrase[] };

/** How a word is written, for messages, and what it makes of its operands. */
type Vocabulary<T> = Readonly<Record<string, readonly [usage: string, make: (...operands: Phrase[]) => T]>>;

const KEYS = ["like", "args", "result", "family"];
/** The C standard guarantees no more parameters than this. */
const MAX_POSITION = 127;

function parsePhrase(written: unknown): Phrase {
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

function meaning<T>(what: string, vocabulary: Vocabulary<T>, phrase: Phrase): T {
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

function integer(phrase: Phrase, min = Number.MIN_SAFE_INTEGER): number {
  if (typeof phrase !== "number") throw new UsageError(`expected a number, not \`${phrase.word}\``);
  if (phrase < min || !Number.isSafeInteger(phrase)) throw new UsageError(`the number ${phrase} is out of range`);
  return phrase;
}

function interval(low: Phrase, high: Phrase): [number, number] {
  return [integer(low), integer(high, integer(low))];
}

/** Reads the phrases of one model, and keeps the last position that they name. */
class ModelReader {
  lastPosition = 0;

  private readonly sizes: Vocabulary<Size> = {
    product: ["(POSITION, …)", (...factors) => words.product(...this.positions(factors))],
    fixed: ["(COUNT)", (count) => words.fixed(integer(count, 0))],
    elements: ["(SIZE)", (count) => words.elements(this.size(count))],
    storedAt: ["(POSITION)", (position) => words.storedAt(this.position(position))],
    unknownSize: ["", () => words.unknownSize],
  };

  private readonly roles: Vocabulary<Argument> = {
    ...plain([
      "any",
      "object",
      "string",
      "out",
      "inOut",
      "kept",
      "released",
      "command",
      "format",
      "descriptor",
      "nonNegative",
    ]),
    ...applied<Size, Argument>(
      {
        reads: words.reads,
        writes: words.writes,
        buffer: words.buffer,
        stringBuffer: words.stringBuffer,
        stringUpTo: words.stringUpTo,
      },
      "(SIZE)",
      (size) => this.size(size),
    ),
    ...applied({ optional: words.optional, input: words.input, wide: words.wide }, "(ARGUMENT)", (inner) =>
      this.argument(inner),
    ),
    within: ["(LOW, HIGH)", (low, high) => words.within(...interval(low, high))],
  };

  private readonly results: Vocabulary<Result> = {
    ...plain(["unknown", "never", "address", "status"]),
    ...applied({ upTo: words.upTo, argument: words.argument }, "(POSITION)", (position) => this.position(position)),
    ...applied(
      {
        orNull: words.orNull,
        orMinusOne: words.orMinusOne,
        orNothing: words.orNothing,
        untrusted: words.untrusted,
        random: words.random,
        derived: words.derived,
        pure: words.pure,
      },
      "(RESULT)",
      (inner) => this.result(inner),
    ),
    atLeast: ["(LOW)", (low) => words.atLeast(integer(low))],
    between: ["(LOW, HIGH)", (low, high) => words.between(...interval(low, high))],
    allocated: ["(POSITION, …)", (...factors) => words.allocated(...this.positions(factors))],
    zeroed: ["(POSITION, …)", (...factors) => words.zeroed(...this.positions(factors))],
  };

  argument(phrase: Phrase): Argument {
    return meaning("argument", this.roles, phrase);
  }

  result(phrase: Phrase): Result {
    return meaning("result", this.results, phrase);
  }

  private size(phrase: Phrase): Size {
    return typeof phrase === "number" ? words.product(this.position(phrase)) : meaning("size", this.sizes, phrase);
  }

  private positions(phrases: readonly Phrase[]): number[] {
    return phrases.map((phrase) => this.position(phrase));
  }

  private position(phrase: Phrase): number {
    const position = integer(phrase);
    if (position < 1 || position > MAX_POSITION) {
      throw new UsageError(`there is no argument ${position}: arguments count from 1`);
    }
    this.lastPosition = Math.max(this.lastPosition, position);
    return position;
  }
}

function plain<Name extends keyof typeof words>(names: readonly Name[]): Vocabulary<(typeof words)[Name]> {
  return Object.fromEntries(names.map((name) => [name, ["", () => words[name]]]));
}

function applied<Operand, T>(
  combinators: Record<string, (operand: Operand) => T>,
  usage: string,
  read: (phrase: Phrase) => Operand,
): Vocabulary<T> {
  const entries = Object.entries(combinators);
  return Object.fromEntries(entries.map(([name, make]) => [name, [usage, (phrase: Phrase) => make(read(phrase))]]));
}

function readModel(written: unknown, library: () => ReadonlyMap<string, Model>): Model {
  if (written === "noreturn") return { args: [], rest: words.any, result: words.never };
  if (typeof written !== "object" || written === null || Array.isArray(written)) {
    throw new UsageError("expected `noreturn`, or a map with `like`, `args`, `result` or `family`");
  }
  const wrongKey = Object.keys(written).find((key) => !KEYS.includes(key));
  if (wrongKey === "noreturn") throw new UsageError("a function that does not return has `result: never`");
  if (wrongKey !== undefined) throw new UsageError(unknownName("key", wrongKey, KEYS));
  const { like, args, result, family } = written as Record<string, unknown>;
  const base = typeof like === "string" ? library().get(like) : undefined;
  if (like !== undefined && !base) {
    throw new UsageError(unknownName("library function", typeof like === "string" ? like : "", library().keys()));
  }
  if (args !== undefined && base) throw new UsageError("`like` gives the arguments, so `args` cannot stand beside it");
  if (args !== undefined && !Array.isArray(args)) throw new UsageError("`args` expects a list, one word an argument");
  if (family !== undefined && typeof family !== "string") throw new UsageError("`family` expects a name");

  const reader = new ModelReader();
  const roles = base ? [...base.args] : (args ?? []).map((word: unknown) => reader.argument(parsePhrase(word)));
  const returned = result === undefined ? undefined : reader.result(parsePhrase(result));
  while (roles.length < reader.lastPosition) roles.push(words.kept);
  return {
    // Of an argument that is not described, nothing is known.
    rest: words.kept,
    ...base,
    args: roles,
    ...(returned && { result: returned }),
    ...(family !== undefined && { family }),
  };
}

/** Throws a `UsageError` that names the function whose model is wrong. */
export function readUserModels(
  functions: Readonly<Record<string, unknown>>,
  library: () => ReadonlyMap<string, Model>,
): Map<string, Model> {
  const models = new Map<string, Model>();
  for (const [name, written] of Object.entries(functions)) {
    try {
      if (!/^[\p{L}_$][\p{L}\d_$]*$/u.test(name)) throw new UsageError("that is not the name of a C function");
      models.set(name, readModel(written, library));
    } catch (error) {
      throw error instanceof UsageError ? new UsageError(`the model of \`${name}\`: ${error.message}`) : error;
    }
  }
  return models;
}
