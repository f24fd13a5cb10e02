import type { IndexedText } from "../../support/indexed-text";

export interface CommentLine {
  /** What the line's comments say, without their delimiters or a leading `*`. */
  readonly text: string;
  /** Whether the line holds nothing but comments. */
  readonly alone: boolean;
}

/** Literals and numbers are matched only so that a `//` or a `'` in them starts nothing. */
const TOKEN = new RegExp(
  [
    String.raw`//[^\r\n]*(?:(?<=\\)(?:\r\n?|\n)[^\r\n]*)*`,
    String.raw`/\*[^]*?(?:\*/|$)`,
    String.raw`"[^"\\\r\n]*(?:\\(?:\r\n|[^])[^"\\\r\n]*)*"?`,
    String.raw`'[^'\\\r\n]*(?:\\[^][^'\\\r\n]*)*'?`,
    String.raw`\b\d[\w']*`,
  ].join("|"),
  "g",
);

/** The lines that have a comment, by number, in order. */
export function commentLines(source: IndexedText): Map<number, CommentLine> {
  const found = new Map<number, { texts: string[]; visible: number }>();
  for (const { 0: token, index } of source.text.matchAll(TOKEN)) {
    if (!token.startsWith("/")) continue;
    const first = source.positionAt(index).line;
    token.split(/\r\n?|\n/).forEach((piece, offset) => {
      const line = found.get(first + offset) ?? { texts: [], visible: 0 };
      line.texts.push(piece.replace(/\*\/$/, "").replace(/^\s*(?:\/[/*][/*!]*|\*+)/, ""));
      line.visible += visibleLength(piece);
      found.set(first + offset, line);
    });
  }
  return new Map(
    [...found].map(([line, { texts, visible }]) => [
      line,
      { text: texts.join(" ").trim(), alone: visible === visibleLength(source.slice(source.line(line))) },
    ]),
  );
}

const visibleLength = (text: string) => text.replace(/\s+/g, "").length;
