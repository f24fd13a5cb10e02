import type { Position } from "../../../../shared/report";
import { lex, type Lexed } from "../lexer/lexer";
import { SplicedText } from "../lexer/splices";
import type { SourceFile } from "../source-file";
import { type Definition, parseDefinition } from "./definition";
import { type DirectiveMap, mapDirectives } from "./directive-map";

const plainScans = new WeakMap<SourceFile, ScannedFile>();
const trigraphScans = new WeakMap<SourceFile, ScannedFile>();

/** All that can be known of a file by itself. It is worked out once, and serves every unit that includes the file. */
export class ScannedFile {
  readonly words: Int32Array;
  readonly directives: DirectiveMap;
  private readonly spliced: SplicedText;
  private readonly lexed: Lexed;
  private readonly definitions = new Map<number, Definition>();

  static of(source: SourceFile, trigraphs: boolean): ScannedFile {
    const scans = trigraphs ? trigraphScans : plainScans;
    let scanned = scans.get(source);
    if (!scanned) scans.set(source, (scanned = new ScannedFile(source, trigraphs)));
    return scanned;
  }

  private constructor(
    readonly source: SourceFile,
    trigraphs: boolean,
  ) {
    this.spliced = new SplicedText(source.text, trigraphs);
    this.lexed = lex(this.spliced.text);
    this.words = this.lexed.words;
    this.directives = mapDirectives(this.lexed);
  }

  /** The macro whose name is the token at `index`. Most macros of a header are never used, and so never parsed. */
  definitionAt(index: number): Definition {
    let definition = this.definitions.get(index);
    if (!definition) this.definitions.set(index, (definition = parseDefinition(this.words, index)));
    return definition;
  }

  startOf(index: number): Position {
    return this.source.positionAt(this.spliced.originalOffset(this.lexed.starts[index]!));
  }

  endOf(index: number): Position {
    const end = this.lexed.ends[index]!;
    if (end === this.lexed.starts[index]) return this.startOf(index);
    // A splice right after the token is no part of it, but all of a trigraph is.
    const last = this.spliced.originalOffset(end - 1);
    const isTrigraph = this.source.text[last] !== this.spliced.text[end - 1];
    return this.source.positionAt(last + (isTrigraph ? 3 : 1));
  }
}
