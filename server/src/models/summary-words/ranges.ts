/** Widths and ranges of integers, read and printed: `int32`, `0..255`, `1..`, `negative`. */
import { UsageError } from "../../support/usage-error";
import type { Numeral, Width } from "../datum";
import { ENDLESS, type Stretch } from "../summary";
import type { Scanner } from "./scanner";

/** Both ends belong to it. */
export type Range = readonly [low: Numeral, high: Numeral];

export const USUAL_WIDTHS = [32, 64, 8, 16].flatMap((bits): Width[] => [`int${bits}`, `uint${bits}`]);

const NAMED: Readonly<Record<string, readonly [low?: bigint, high?: bigint]>> = {
  unknown: [],
  negative: [undefined, -1n],
  nonNegative: [0n],
  positive: [1n],
  address: [1n],
};

export const RANGE_WORDS = [...Object.keys(NAMED), "between", "atLeast"];

export const numeral = (value: bigint): Numeral =>
  Number.isSafeInteger(Number(value)) ? Number(value) : String(value);

export const isWidth = (word: string): word is Width => /^(pointer|u?int([1-9]\d?|1[01]\d|12[0-8]))$/.test(word);

export function readWidth(scanner: Scanner): Width {
  const word = scanner.peek();
  if (!isWidth(word)) throw scanner.expected("a width such as `int32`, `uint8` or `pointer`");
  scanner.take();
  return word;
}

/** With no width, all that any integer of C's usual types can hold. */
export function limitsOf(width: Width | undefined): readonly [bigint, bigint] {
  if (width === undefined) return [-(2n ** 63n), 2n ** 64n - 1n];
  const count = 2n ** BigInt(width === "pointer" ? 64 : width.replace(/\D+/, ""));
  return width.startsWith("int") ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

export function isAtRange(scanner: Scanner): boolean {
  return scanner.peek(scanner.integerLength) === ".." || RANGE_WORDS.includes(scanner.peek());
}

function readEnds(scanner: Scanner): readonly [low?: bigint, high?: bigint] {
  if (Object.hasOwn(NAMED, scanner.peek())) return NAMED[scanner.take()]!;
  if (scanner.accept("atLeast")) return [scanner.enclosed(() => scanner.integer())];
  if (scanner.accept("between"))
    return scanner.enclosed(() => [scanner.integer(), (scanner.expect(","), scanner.integer())]);
  const end = () => (scanner.integerLength > 0 ? scanner.integer() : undefined);
  const low = end();
  if (scanner.accept("..")) return [low, end()];
  if (low === undefined) throw scanner.expected("a range such as `0..9`");
  return [low, low];
}

/** An end that is left out is that of `width`, or of the width that is written around the range. */
export function readRange(scanner: Scanner, width: Width | undefined): Range {
  if (isWidth(scanner.peek())) {
    const own = readWidth(scanner);
    return scanner.enclosed(() => readRange(scanner, own));
  }
  const [min, max] = limitsOf(width);
  const [low = min, high = max] = readEnds(scanner);
  if (low > high) throw new UsageError(`the range in \`${scanner.text}\` is empty`);
  return [numeral(low), numeral(high)];
}

export function printEnds([low, high]: Range, width: Width | undefined): string {
  const [min, max] = limitsOf(width);
  const isOpen = BigInt(low) === min && (min < 0 || BigInt(high) === max);
  const text = `${isOpen ? "" : low}..${BigInt(high) === max ? "" : high}`;
  const named: Record<string, string> = {
    "..": "unknown",
    "..-1": "negative",
    "1..": width === "pointer" ? "address" : "positive",
  };
  return named[text] ?? text;
}

/** In the shortest way. */
export function printRange(range: Range, width: Width | undefined): string {
  const wrapped = USUAL_WIDTHS.map((own) => `${own}(${printEnds(range, own)})`);
  return wrapped.reduce((best, text) => (text.length < best.length ? text : best), printEnds(range, width));
}

/** `bytes 8..15`; all of the object if that is left out. */
export function readStretch(scanner: Scanner): Stretch {
  if (!scanner.accept("bytes")) return [-ENDLESS, ENDLESS];
  const [low, high] = readEnds(scanner);
  const [start, end] = [Number(low ?? -ENDLESS), high === undefined ? ENDLESS : Number(high) + 1];
  if (start > end) throw new UsageError(`the range in \`${scanner.text}\` is empty`);
  return [start, end];
}

export function printStretch([start, end]: Stretch): string {
  const text = `${start === -ENDLESS ? "" : start}..${end === ENDLESS ? "" : end - 1}`;
  return text === ".." ? "" : ` bytes ${text}`;
}
