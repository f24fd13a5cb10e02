import type { LibraryCall } from "../library/call";
import { wideSize } from "../library/call";
import { type Conversion, type Format, type FormatFamily, parseFormat } from "../library/format-string";

/** A long-lived server meets ever new formats, so the memo is emptied at this size. */
const MAX_REMEMBERED = 2000;
const parsed = new Map<string, Format>();

/** The format at `position`, if its text is known and understood. */
export function formatOf(call: LibraryCall, position: number, family: FormatFamily): Format | undefined {
  const text = call.text(position);
  if (text === undefined) return undefined;
  let format = parsed.get(family + text);
  if (!format) {
    if (parsed.size >= MAX_REMEMBERED) parsed.clear();
    const units = text.split("").map((character) => character.charCodeAt(0));
    parsed.set(family + text, (format = parseFormat(units, family)));
  }
  return format.unknown === undefined && position + format.argumentCount <= call.args.length ? format : undefined;
}

/** The size of a character of a `%s` or `%c`. In a wide format, Windows takes a plain `%s` to be wide too. */
export function characterSize(call: LibraryCall, position: number, { length }: Conversion): number {
  const wide = wideSize(call.path.target);
  return length === "l" || (length === "" && wide === 2 && call.role(position).isWide) ? wide : 1;
}
