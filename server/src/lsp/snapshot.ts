import type { EditorLocation } from "../../../shared/protocol";
import type { Range } from "../../../shared/report";
import { type Extent, IndexedText } from "../support/indexed-text";
import { type Documents, type FileName, nameOf } from "./documents";
import { Movement } from "./movement";
import { EditorText, type Encoding } from "./positions";

/** A range of an analysis, as it lies in the text of now. */
export interface Located extends EditorLocation {
  readonly key: string;
  readonly text: EditorText;
  readonly extent: Extent;
  /** Its text has been deleted since. */
  readonly isGone: boolean;
}

/** What a snapshot needs of the server. */
export interface Texts {
  readonly documents: Documents;
  readonly encoding: Encoding;
  /** The text that an analysis would read now. */
  analyzed(name: FileName): IndexedText | undefined;
}

/** The texts that one analysis read, which lead from its positions to the editor's. */
export class Snapshot {
  private readonly files = new Map<string, FileName & { readonly source: IndexedText | undefined }>();

  constructor(private readonly texts: Texts) {}

  /** Remembers a file's text the first time that it is asked for, which is when a result names it. */
  of(file: string): FileName & { readonly source: IndexedText | undefined } {
    let known = this.files.get(file);
    if (!known) {
      const name = nameOf(file);
      this.files.set(file, (known = { ...name, source: this.texts.analyzed(name) }));
    }
    return known;
  }

  locate(range: Range): Located {
    const { documents, encoding } = this.texts;
    const known = this.of(range.file);
    const { key, source } = known;
    const uri = documents.uriFor(known);
    const text = documents.withKey(key)?.text ?? new EditorText(source ?? new IndexedText(""), encoding);
    if (!source) {
      const [start, end] = [range.start, range.end].map(({ line, column }) => ({
        line: Math.max(line - 1, 0),
        character: Math.max(column - 1, 0),
      }));
      return { uri, range: { start: start!, end: end! }, key, text, extent: { start: 0, end: 0 }, isGone: false };
    }
    const then = source.extentOf(range);
    const extent = Movement.between(source, text.source).forward(then);
    return {
      uri,
      range: text.rangeOf(extent),
      key,
      text,
      extent,
      isGone: extent.start === extent.end && then.start < then.end,
    };
  }
}

export function locationOf({ uri, range }: EditorLocation): EditorLocation {
  return { uri, range };
}
