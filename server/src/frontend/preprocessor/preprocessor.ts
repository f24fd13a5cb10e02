import type { Name } from "../../support/names";
import { generatedFile } from "../headers/bundled";
import { END, ENDS_TEXT, nameOf } from "../lexer/words";
import type { MacroFlag } from "../options";
import type { SourceFile } from "../source-file";
import { defineBuiltins, runBuiltin } from "./builtin-macros";
import { runDirective, usableFile } from "./directives";
import { Expander, type ExpanderClient } from "./expander";
import type { Whereabouts } from "./header-search";
import { LimitExceeded, LIMITS } from "./limits";
import type { Machine } from "./machine";
import { OpenFiles } from "./open-files";
import { IN_FILE, MAIN_BASE } from "./origins";
import type { PpState } from "./pp-state";

/** Drives one unit: copies plain text to the output, and hands directives and macros to those that know them. */
export class Preprocessor implements Machine, ExpanderClient {
  readonly files: OpenFiles;
  readonly expander: Expander;

  constructor(readonly state: PpState) {
    this.files = new OpenFiles(state);
    this.expander = new Expander(state, this.files, this);
  }

  directive(): void {
    runDirective(this);
  }

  builtin(name: Name): string | undefined {
    return runBuiltin(name, this);
  }

  /** Does what comes before the main file's first line. */
  start(): void {
    const { options, headers, output } = this.state;
    const outside: Whereabouts = { folder: options.directory, nextDirectory: 0, isSystem: false };
    this.runFile(generatedFile("predefined", options.predefined), { ...outside, isSystem: true });
    defineBuiltins(this.state);
    this.runFile(generatedFile("command-line", options.macros.map(directiveFor).join("")), outside);
    for (const { name, macrosOnly } of options.forcedIncludes) {
      const header = { name, isAngled: false };
      const found = headers.find(header, outside, false);
      const file = usableFile(this, header, found, MAIN_BASE);
      const before = output.count;
      if (file && found) this.runFile(file, found);
      if (macrosOnly) output.truncate(before);
    }
  }

  /** Goes on until the main file's cursor is at `index`, which starts a line. */
  runTo(index: number): void {
    const { files, expander } = this;
    const { output } = this.state;
    while (files.depth > 0 || files.main.index < index) {
      const { words, index: at } = files.current;
      const word = words[at]!;
      if (word === END) files.leave();
      else if (word & ENDS_TEXT) runDirective(this);
      else if (this.state.macros.isDefined(nameOf(word))) expander.emitUse();
      else this.copyPlainText();
      if (output.count > LIMITS.unitTokens) {
        throw new LimitExceeded("The number of tokens in this unit", LIMITS.unitTokens);
      }
    }
  }

  private runFile(source: SourceFile, whereabouts: Whereabouts): void {
    this.files.enter(source, whereabouts);
    this.runTo(0);
  }

  private copyPlainText(): void {
    const { macros, output } = this.state;
    const cursor = this.files.current;
    const { words } = cursor;
    const { base } = cursor.inclusion;
    let { index } = cursor;
    let word = words[index]!;
    do {
      output.push(word, base + index, IN_FILE);
      word = words[++index]!;
    } while (!(word & ENDS_TEXT) && !macros.isDefined(nameOf(word)));
    cursor.index = index;
  }
}

/** The blank line ends a splice that a value's last backslash would start. */
function directiveFor({ kind, text }: MacroFlag): string {
  const [line = ""] = text.split(/[\r\n]/, 1);
  if (kind === "undefine") return `#undef ${line}\n\n`;
  return `#define ${line.includes("=") ? line.replace("=", " ") : `${line} 1`}\n\n`;
}
