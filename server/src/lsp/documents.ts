import { tmpdir } from "node:os";
import type { TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver";
import { canonicalPath } from "../project/files/canonical-path";
import { LiveTree } from "../project/syntax/live-tree";
import { EditorText, type Encoding } from "./positions";
import { pathOf, standInPath, uriOf } from "./uris";

const SOURCE_NAME = /\.(c|h|i|inc|inl|def|cc|cpp|cxx|c\+\+|hh|hpp|hxx)$/i;

/** A file, by the path that the editor or the analysis gave, and by a key that all its names share. */
export interface FileName {
  readonly file: string;
  readonly key: string;
}

export function nameOf(file: string): FileName {
  return { file, key: canonicalPath(file) };
}

/** An open C or C++ document. */
export class Document implements FileName {
  readonly key: string;
  readonly tree: LiveTree;

  constructor(
    readonly uri: string,
    readonly file: string,
    public version: number,
    public text: EditorText,
  ) {
    this.key = canonicalPath(file);
    this.tree = new LiveTree(text.source);
  }

  change(version: number, changes: readonly TextDocumentContentChangeEvent[]): void {
    this.text = changes.reduce(
      (text, change) => text.with("range" in change ? change.range : undefined, change.text),
      this.text,
    );
    this.version = version;
    this.tree.update(this.text.source);
  }
}

export class Documents {
  /** One file may be open under several names; the last one is the one that is analyzed. */
  private readonly byUri = new Map<string, Document>();

  constructor(private readonly encoding: Encoding) {}

  all(): Document[] {
    return [...this.byUri.values()];
  }

  /** Opens the document if it is source code. An untitled one is placed in `folder`. */
  open({ uri, languageId, version, text }: TextDocumentItem, folder = tmpdir()): Document | undefined {
    const file = pathOf(uri);
    if (languageId !== "c" && languageId !== "cpp" && !SOURCE_NAME.test(file ?? uri)) return undefined;
    const content = EditorText.of(text, this.encoding);
    const document = new Document(
      uri,
      file ?? standInPath(uri, folder, languageId === "cpp" ? ".cpp" : ".c"),
      version,
      content,
    );
    this.close(this.byUri.get(uri));
    this.byUri.set(uri, document);
    return document;
  }

  close(document: Document | undefined): void {
    if (!document) return;
    document.tree.dispose();
    this.byUri.delete(document.uri);
  }

  get(uri: string): Document | undefined {
    const file = this.byUri.has(uri) ? undefined : pathOf(uri);
    return file === undefined ? this.byUri.get(uri) : this.withKey(canonicalPath(file));
  }

  withKey(key: string): Document | undefined {
    return this.all().findLast((document) => document.key === key);
  }

  /** The file that a URI names, be it open or not. */
  nameAt(uri: string): FileName | undefined {
    const file = pathOf(uri);
    return this.get(uri) ?? (file === undefined ? undefined : nameOf(file));
  }

  /** The URI by which the editor knows a file. */
  uriFor({ file, key }: FileName): string {
    return this.withKey(key)?.uri ?? uriOf(file);
  }
}
