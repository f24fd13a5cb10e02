import { isBundledPath } from "../headers/folders";
import { keywordsOf, kindOf } from "../lexer/vocabulary";
import { END, nameOf } from "../lexer/words";
import type { CompileOptions } from "../options";
import type { IgnoredRegion, Preamble, Preprocessed } from "../preprocessed";
import { SourceFile, type SourceHost } from "../source-file";
import type { Flaw, Tokens } from "../tokens";
import { LimitExceeded } from "./limits";
import { scan } from "./open-files";
import { IN_FILE, MAIN_BASE } from "./origins";
import { copyPpState, emptyPpState, type PpState } from "./pp-state";
import type { PreambleCache } from "./preamble";
import { Preprocessor } from "./preprocessor";
import { UnitSourceMap } from "./unit-source-map";

const BINARY_SAMPLE = 1024;

/** Translation phases 1 to 4. Whatever is wrong with the input, this gives tokens, with the flaws among them. */
export function preprocess(
  source: SourceFile,
  options: CompileOptions,
  host: SourceHost,
  preambles?: PreambleCache,
): Preprocessed {
  if (isBinary(source.text)) return refuseBinary(source, options, host);
  const file = scan(source, options.dialect);
  const main = { file, base: MAIN_BASE, isSystem: false };
  const end = file.words.length - 1;
  const kept = preambles?.find(file, options, host);
  const state = kept ? copyPpState(kept.state, main, host) : emptyPpState(main, options, host);
  const preprocessor = new Preprocessor(state);
  const { files } = preprocessor;
  let preamble: Preamble | undefined = kept;
  try {
    if (kept) files.main.index = file.directives.preambleLength;
    else {
      preprocessor.start();
      preprocessor.runTo(file.directives.preambleLength);
      preamble = preambles?.keep(state);
    }
    preprocessor.runTo(end);
    files.leave();
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    const { site, index } = files.current;
    state.output.complain("limit", error.message, index > 0 ? site - 1 : site);
  }
  state.output.push(END, MAIN_BASE + end, IN_FILE);
  return {
    tokens: tokensOf(state),
    sourceMap: new UnitSourceMap(state.output, state.origins),
    preamble,
    files: [...new Map([source, ...state.headers.files].map((read) => [read.path, read])).values()],
    missedPaths: state.headers.missedPaths,
    ignoredRegions: ignoredRegionsOf(state),
  };
}

/** A stray NUL is a blank to compilers, but no source has them in pairs near its start. */
function isBinary(text: string): boolean {
  return text.slice(0, BINARY_SAMPLE).includes("\0\0");
}

function refuseBinary(source: SourceFile, options: CompileOptions, host: SourceHost): Preprocessed {
  const empty = preprocess(new SourceFile(source.path, ""), { ...options, forcedIncludes: [] }, host);
  const range = empty.sourceMap.place({ first: 0, last: 0, at: 0 });
  const problem = { kind: "unreadable", message: "This is a binary file, not C source", range } as const;
  return { ...empty, files: [source], tokens: { ...empty.tokens, flaws: [{ loc: 0, problem }] } };
}

function tokensOf(state: PpState): Tokens {
  const words = state.output.words.view();
  const count = words.length;
  // gcc has had `_Float32` and its kin since version 7, and then says how many digits they have.
  const keywords = keywordsOf(state.options.dialect, state.options.predefined.includes("__FLT32_DIG__"));
  const kinds = new Uint8Array(count);
  const names = new Int32Array(count);
  for (let loc = 0; loc < count; loc++) {
    const name = nameOf(words[loc]!);
    names[loc] = name;
    kinds[loc] = keywords[name] || kindOf(name);
  }
  return { count, kinds, names, packChanges: state.pragmas.packChanges, flaws: flawsOf(state) };
}

function flawsOf({ output, origins }: PpState): Flaw[] {
  return output.complaints.map(({ loc, kind, message, first, last }) => {
    const place = origins.place(first, last);
    // No editor can open a bundled file, so the flaw is shown at the top of the main one.
    const { file, start, end } = isBundledPath(place.file) ? origins.place(MAIN_BASE, MAIN_BASE) : place;
    const note = file === place.file ? "" : ` (in ${place.file}, line ${place.start.line})`;
    return { loc, problem: { kind, message: message + note, range: { file, start, end } } };
  });
}

function ignoredRegionsOf({ pragmas, origins }: PpState): IgnoredRegion[] {
  return pragmas.ignored.map(({ checker, from, to }) => {
    const inclusion = origins.inclusionAt(from);
    const { file, base } = inclusion;
    const endsInFile = to !== undefined && origins.inclusionAt(to) === inclusion;
    const lastLine = endsInFile ? file.startOf(to - base).line : file.source.lineCount;
    return { file: file.source.path, firstLine: file.startOf(from - base).line, lastLine, checker };
  });
}
