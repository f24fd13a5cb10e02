import { isUtf8 } from "node:buffer";
import { decodeLegacy, type LegacyCharset } from "./legacy-charsets";

export type Charset = "utf-8" | "utf-16le" | "utf-16be" | LegacyCharset;

/** How a text was stored. Line ends are no part of it: they stay in the text. */
export interface Encoding {
  readonly charset: Charset;
  readonly bom: boolean;
}

export interface DecodedText {
  /** Without the BOM. */
  readonly text: string;
  readonly encoding: Encoding;
}

const UTF8_BOM = Buffer.of(0xef, 0xbb, 0xbf);
const UTF16_BOMS = { "utf-16le": Buffer.of(0xff, 0xfe), "utf-16be": Buffer.of(0xfe, 0xff) };
/** How much of a file without a BOM is looked at to tell UTF-16. */
const SAMPLE_BYTES = 1024;

/** A file may have UTF-8's BOM and then bytes of an older charset, if two editors have had a hand in it. */
export function bomOf(charset: Charset): Buffer {
  return charset === "utf-16le" || charset === "utf-16be" ? UTF16_BOMS[charset] : UTF8_BOM;
}

/** Never fails: any bytes are text in some charset. */
export function decode(bytes: Uint8Array): DecodedText {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const startsWith = (bom: Buffer) => whole.subarray(0, bom.length).equals(bom);
  const marked = (["utf-8", "utf-16le", "utf-16be"] as const).find((charset) => startsWith(bomOf(charset)));
  const body = marked ? whole.subarray(bomOf(marked).length) : whole;
  const bom = marked !== undefined;
  const charset = marked ?? unmarkedUtf16(body) ?? "utf-8";
  if (charset !== "utf-8") {
    const units = Buffer.from(body.subarray(0, body.length & ~1));
    return { text: (charset === "utf-16be" ? units.swap16() : units).toString("utf16le"), encoding: { charset, bom } };
  }
  if (isUtf8(body)) return { text: body.toString("utf8"), encoding: { charset, bom } };
  const legacy = decodeLegacy(body);
  return { text: legacy.text, encoding: { charset: legacy.charset, bom } };
}

/** Source text is mostly ASCII, so in UTF-16 most of its even bytes are zero, or else most of its odd ones. */
function unmarkedUtf16(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return undefined;
  const zeros = [0, 1].map((parity) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  const [even = 0, odd = 0] = zeros;
  if (Math.max(even, odd) < sample.length / 8 || Math.min(even, odd) * 8 > Math.max(even, odd)) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}
