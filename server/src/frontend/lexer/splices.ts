import { countLeading } from "../../support/int-list";

/** Like gcc and clang, this lets blanks stand between the backslash and its line's end. */
const SPLICE = /\\[ \t]*(?:\r\n?|\n)/g;
const SPLICE_OR_TRIGRAPH = /(?:\\|\?\?\/)[ \t]*(?:\r\n?|\n)|\?\?[=/'()!<>-]/g;
const TRIGRAPHS = new Map([..."=/'()!<>-"].map((last, index) => [`??${last}`, "#\\^[]|{}~"[index]!]));

/** A text after translation phases 1 and 2 (C17 5.1.1.2), with the way back to offsets in the original. */
export class SplicedText {
  readonly text: string;
  /** From `offsets[i]` on, the original is `shifts[i]` characters ahead. */
  private readonly offsets: number[] = [];
  private readonly shifts: number[] = [];

  constructor(original: string, trigraphs: boolean) {
    let removed = 0;
    this.text = original.replace(trigraphs ? SPLICE_OR_TRIGRAPH : SPLICE, (match, offset: number) => {
      const replacement = TRIGRAPHS.get(match) ?? "";
      removed += match.length - replacement.length;
      this.offsets.push(offset + match.length - removed);
      this.shifts.push(removed);
      return replacement;
    });
  }

  originalOffset(offset: number): number {
    const passed = countLeading(this.offsets.length, (index) => this.offsets[index]! <= offset);
    return offset + (this.shifts[passed - 1] ?? 0);
  }
}
