import { IndexedText } from "./indexed-text";

/** The decoded text of a file, or undefined if it cannot be read. */
export type ReadText = (file: string) => string | undefined;

/** Reads each file once, and finds its lines. */
export class SourceTexts {
  private readonly texts = new Map<string, IndexedText | undefined>();

  constructor(private readonly readText: ReadText) {}

  of(file: string): IndexedText | undefined {
    if (!this.texts.has(file)) {
      const text = file === "" ? undefined : this.readText(file);
      this.texts.set(file, text === undefined ? undefined : new IndexedText(text));
    }
    return this.texts.get(file);
  }

  /** Without its line end. */
  line(file: string, line: number): string | undefined {
    const text = this.of(file);
    return text && line >= 1 && line <= text.lineCount ? text.slice(text.line(line)) : undefined;
  }
}
