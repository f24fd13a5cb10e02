/** A line of source, laid out for a terminal, with the marks that go under it. */
import type { Place } from "../../../shared/report";
import { printable } from "../support/printable";

const TAB_WIDTH = 8;
/** Of a longer line, only this many characters on each side of the caret are shown. */
const REACH = 120;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;
const HALF_WIDTH = /[\uff61-\uffdc]/;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

function widthOf(character: string): number {
  return ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) && !HALF_WIDTH.test(character) ? 2 : 1;
}

export function snippet(line: string, { start, end, caret }: Place): { text: string; marks: string } {
  const at = Math.min(caret.column - 1, line.length);
  const underlineFrom =
    start.line < caret.line ? line.search(/\S|$/) : start.line > caret.line ? Infinity : start.column - 1;
  const underlineTo = end.line > caret.line ? line.trimEnd().length : end.line < caret.line ? 0 : end.column - 1;
  const [from, to] = line.length > 2 * REACH ? [Math.max(at - REACH, 0), at + REACH] : [0, line.length];

  let text = from > 0 ? "..." : "";
  let marks = " ".repeat(text.length);
  let offset = from;
  for (const character of line.slice(from, to)) {
    const shown = character === "\t" ? " ".repeat(TAB_WIDTH - (marks.length % TAB_WIDTH)) : printable(character);
    const width = shown === character ? widthOf(character) : shown.length;
    const filler = offset >= underlineFrom && offset < underlineTo ? "~" : " ";
    marks += (offset === at ? "^" : "").padEnd(width, filler);
    text += shown;
    offset += character.length;
  }
  if (!marks.includes("^")) marks += "^";
  return { text: to < line.length ? `${text}...` : text, marks: marks.trimEnd() };
}
