import type { EditorPosition, EditorRange } from "../../../shared/protocol";
import { type Extent, IndexedText } from "../support/indexed-text";

export type Encoding = "utf-8" | "utf-16" | "utf-32";

const BOM = "\uFEFF";

/** A text as the editor counts it. Offsets are those of `source`, which lacks the BOM that some editors keep. */
export class EditorText {
  constructor(
    readonly source: IndexedText,
    private readonly encoding: Encoding,
    private readonly bom = "",
  ) {}

  static of(text: string, encoding: Encoding): EditorText {
    const bom = text.startsWith(BOM) ? BOM : "";
    return new EditorText(new IndexedText(text.slice(bom.length)), encoding, bom);
  }

  /** The text after a change that the editor has made. */
  with(range: EditorRange | undefined, text: string): EditorText {
    if (!range) return EditorText.of(text, this.encoding);
    const whole = this.bom + this.source.text;
    const [start, end] = [range.start, range.end]
      .map((position) =>
        position.line <= 0 && position.character <= 0 ? 0 : this.bom.length + this.offsetAt(position),
      )
      .sort((left, right) => left - right);
    return EditorText.of(whole.slice(0, start) + text + whole.slice(end), this.encoding);
  }

  positionAt(offset: number): EditorPosition {
    const { line, column } = this.source.positionAt(offset);
    const before = this.source.text.slice(offset - column + 1, offset);
    return { line: line - 1, character: this.widthOf(line === 1 ? this.bom + before : before) };
  }

  rangeOf({ start, end }: Extent): EditorRange {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  offsetAt({ line, character }: EditorPosition): number {
    const { start, end } = this.source.line(line + 1);
    let left = character - (line === 0 ? this.widthOf(this.bom) : 0);
    if (this.encoding === "utf-16") return Math.min(start + Math.max(left, 0), end);
    let offset = start;
    for (const codePoint of this.source.text.slice(start, end)) {
      if (!(left > 0)) break;
      left -= this.widthOf(codePoint);
      offset += codePoint.length;
    }
    return offset;
  }

  private widthOf(text: string): number {
    switch (this.encoding) {
      case "utf-8":
        return Buffer.byteLength(text);
      case "utf-16":
        return text.length;
      case "utf-32":
        return [...text].length;
    }
  }
}

export function isBefore(left: EditorPosition, right: EditorPosition): boolean {
  return left.line < right.line || (left.line === right.line && left.character < right.character);
}

/** A cursor at the end of a range is still on it. */
export function covers({ start, end }: EditorRange, position: EditorPosition): boolean {
  return !isBefore(position, start) && !isBefore(end, position);
}
