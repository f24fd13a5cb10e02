export type LegacyCharset = "shift_jis" | "gbk" | "windows-1252" | "latin1";

/** A charset in which the second byte of a character may be that of a backslash, so that the lexer must not see bytes. */
interface DoubleByte {
  readonly charset: LegacyCharset;
  startsPair(byte: number): boolean;
  /** Whether the pair is punctuation, kana or an everyday ideograph. */
  isCommon(lead: number, trail: number): boolean;
}

const between = (byte: number, low: number, high: number) => byte >= low && byte <= high;
const isAsciiLetter = (byte = 0) => between(byte | 0x20, 0x61, 0x7a);

const DOUBLE_BYTE: readonly DoubleByte[] = [
  {
    charset: "shift_jis",
    startsPair: (byte) => !between(byte, 0xa1, 0xdf),
    isCommon: (lead) => between(lead, 0x81, 0x83) || between(lead, 0x88, 0x98),
  },
  {
    charset: "gbk",
    startsPair: () => true,
    isCommon: (lead, trail) => trail >= 0xa1 && (between(lead, 0xa1, 0xa3) || between(lead, 0xb0, 0xd7)),
  },
];

/** The points for a pair that must be one for the file to be C. */
const DECISIVE = 10;

/** What Windows-1252 has at 0x80 to 0x9f, with `?` for nothing. Some versions of Node decode it as Latin-1. */
const WINDOWS_1252 = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

/** Decodes bytes that are not UTF-8 by the charset in which they look most like a language. */
export function decodeLegacy(bytes: Buffer): { readonly text: string; readonly charset: LegacyCharset } {
  const scored = DOUBLE_BYTE.map((candidate) => ({ ...candidate, score: likeness(bytes, candidate) }));
  for (const { charset } of scored.filter(({ score }) => score >= 1).sort((a, b) => b.score - a.score)) {
    const text = decodeStrictly(bytes, charset);
    if (text !== undefined) return { text, charset };
  }
  const latin1 = bytes.toString("latin1");
  if (/[\x81\x8d\x8f\x90\x9d]/.test(latin1)) return { text: latin1, charset: "latin1" };
  const text = latin1.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]!);
  return { text, charset: "windows-1252" };
}

function decodeStrictly(bytes: Buffer, charset: LegacyCharset): string | undefined {
  try {
    const text = new TextDecoder(charset, { fatal: true }).decode(bytes);
    // ICU's Shift-JIS follows IBM in exchanging three control characters, one of which is Ctrl-Z.
    return bytes.at(-1) === 0x1a ? `${text.slice(0, -1)}\x1a` : text;
  } catch {
    return undefined;
  }
}

/**
 * The mean over the characters that are not ASCII: 2 for a common one, 1 for another next to its kind, and 0 for one
 * that stands alone, or in a Latin word, as `ü` or `’` and the letter after it do.
 */
function likeness(bytes: Buffer, { startsPair, isCommon }: DoubleByte): number {
  let points = 0;
  let characters = 0;
  let lastEnd = -1;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at]!;
    if (lead < 0x80) continue;
    const end = at + (startsPair(lead) ? 2 : 1);
    const trail = bytes[end - 1] ?? 0;
    const after = bytes[end] ?? 0;
    const isInRun = at === lastEnd || after >= 0x80;
    // Read as two characters, these would run a string on past its quote, or a comment into the next line.
    const hidesBackslash = trail === 0x5c && '"\r\n'.includes(String.fromCharCode(after));
    if (hidesBackslash) points += DECISIVE;
    else if (isCommon(lead, trail) && (isInRun || !isAsciiLetter(bytes[at - 1]))) points += 2;
    else if (isInRun) points++;
    characters++;
    lastEnd = end;
    at = end - 1;
  }
  return points / characters;
}
