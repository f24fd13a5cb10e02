import { posix } from "node:path";
import { IndexedText } from "../support/indexed-text";

/** One version of a file's text, decoded and without a BOM. Its tokens are kept for as long as the object lives. */
export class SourceFile extends IndexedText {
  constructor(
    /** Absolute and canonical: two names of one file give one path. */
    readonly path: string,
    text: string,
    /** What is on disk, for `#embed`, where that is not simply the text in UTF-8. */
    readonly bytes?: Uint8Array,
  ) {
    super(text);
  }
}

/** A path that names something, but not a file that can be read. */
export interface Unreadable {
  /** Completes "The file cannot be read: …". */
  readonly reason: string;
  readonly kind: "unreadable" | "limit";
}

/** The front end's only way to the outside. */
export interface SourceHost {
  /**
   * The file at an absolute path, or undefined if there is none, or a folder. While a file is unchanged this should
   * give the same object, and quickly: lexed headers and preambles are kept by its identity.
   */
  read(path: string): SourceFile | Unreadable | undefined;
}

/** A host that has just these files, by absolute path. */
export function hostOf(texts: Readonly<Record<string, string>>): SourceHost {
  const files = new Map(Object.entries(texts).map(([path, text]) => [path, new SourceFile(path, text)]));
  return { read: (path) => files.get(posix.normalize(path)) };
}
