import type { Position } from "../../../shared/report";

/** A stretch of a text, in UTF-16 code units from its start. `end` is exclusive. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

/** An immutable text that converts between offsets and positions. A line ends with LF, CRLF or CR. */
export class IndexedText {
  private cachedStarts: number[] | undefined;

  constructor(readonly text: string) {}

  get lineCount(): number {
    return this.starts.length;
  }

  /** The first line end in the text, which new lines should copy. */
  get eol(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? "\n";
  }

  /** A line, counted from 1, without its line end. Past the last line it is the empty end of the text. */
  line(line: number): Extent {
    const { text, starts } = this;
    const start = starts[Math.max(line, 1) - 1] ?? text.length;
    const next = starts[Math.max(line, 1)];
    if (next === undefined) return { start, end: text.length };
    return { start, end: text[next - 1] === "\n" && text[next - 2] === "\r" ? next - 2 : next - 1 };
  }

  lineAround(offset: number): Extent {
    return this.line(this.positionAt(offset).line);
  }

  /** A column past the end of its line stands for that end. */
  offsetAt({ line, column }: Position): number {
    const { start, end } = this.line(line);
    return Math.min(start + Math.max(column - 1, 0), end);
  }

  extentOf(range: { readonly start: Position; readonly end: Position }): Extent {
    return { start: this.offsetAt(range.start), end: this.offsetAt(range.end) };
  }

  positionAt(offset: number): Position {
    const { starts } = this;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: Math.min(offset, this.text.length) - starts[low]! + 1 };
  }

  slice({ start, end }: Extent): string {
    return this.text.slice(start, end);
  }

  /** The white space that begins the line around `offset`. */
  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.slice(this.lineAround(offset)))![0];
  }

  private get starts(): readonly number[] {
    if (!this.cachedStarts) {
      this.cachedStarts = [0];
      const lineEnd = /\r\n?|\n/g;
      while (lineEnd.test(this.text)) this.cachedStarts.push(lineEnd.lastIndex);
    }
    return this.cachedStarts;
  }
}
