import { dirname } from "node:path";
import type { CompileOptions } from "../options";
import type { Preamble } from "../preprocessed";
import type { SourceHost } from "../source-file";
import { copyPpState, type PpState } from "./pp-state";
import type { ScannedFile } from "./scanned-file";

export interface KeptPreamble extends Preamble {
  /** Never changed: each user goes on from a copy. */
  readonly state: PpState;
}

/** Enough for the files that one person has open; each costs about a megabyte, and what the parser ties to it. */
const DEFAULT_CAPACITY = 12;
const NO_FILES: SourceHost = { read: () => undefined };

/**
 * Keeps the state after main files' leading directives. It is found by their tokens, so it outlives edits of comments
 * and of all that follows, and serves other files of the folder that begin alike.
 */
export class PreambleCache {
  /** The least recently used comes first. */
  private readonly kept = new Map<string, KeptPreamble>();

  constructor(private readonly capacity = DEFAULT_CAPACITY) {}

  /** Asks the host again for every path that the preamble depends on, found or not. */
  find(main: ScannedFile, options: CompileOptions, host: SourceHost): KeptPreamble | undefined {
    const key = keyOf(main, options);
    const preamble = this.kept.get(key);
    this.kept.delete(key);
    if (!preamble || includes(preamble.state, main) || !preamble.state.headers.agreesWith(host)) return undefined;
    this.kept.set(key, preamble);
    return preamble;
  }

  /** Keeps a copy of a unit that stands at the end of its preamble, unless that state holds for this text alone. */
  keep(state: PpState): KeptPreamble | undefined {
    const { main } = state.origins;
    if (state.knowsMainFile || includes(state, main.file)) return undefined;
    const preamble = { tokenCount: state.output.count, state: copyPpState(state, main, NO_FILES) };
    this.kept.set(keyOf(main.file, state.options), preamble);
    if (this.kept.size > this.capacity) this.kept.delete(this.kept.keys().next().value!);
    return preamble;
  }
}

function keyOf({ source, words, directives }: ScannedFile, options: CompileOptions): string {
  return `${words.subarray(0, directives.preambleLength).join()} ${dirname(source.path)} ${JSON.stringify(options)}`;
}

function includes(state: PpState, { source }: ScannedFile): boolean {
  return state.headers.files.some(({ path }) => path === source.path);
}
