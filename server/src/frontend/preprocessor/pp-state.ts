import type { CompileOptions } from "../options";
import type { SourceHost } from "../source-file";
import { HeaderSearch } from "./header-search";
import { MacroTable } from "./macro-table";
import { type Inclusion, Origins } from "./origins";
import { Output } from "./output";
import { PragmaState } from "./pragma-state";

/** All that the preprocessor knows between two lines of the main file. */
export interface PpState {
  readonly options: CompileOptions;
  readonly origins: Origins;
  readonly macros: MacroTable;
  readonly headers: HeaderSearch;
  readonly pragmas: PragmaState;
  readonly output: Output;
  /** The next value of `__COUNTER__`. */
  counter: number;
  /** Whether the main file's name or line numbers have had a part in this state. */
  knowsMainFile: boolean;
}

export function emptyPpState(main: Inclusion, options: CompileOptions, host: SourceHost): PpState {
  const origins = new Origins(main);
  return {
    options,
    origins,
    macros: new MacroTable(origins),
    headers: new HeaderSearch(options.includeDirectories, host),
    pragmas: new PragmaState(),
    output: new Output(),
    counter: 0,
    knowsMainFile: false,
  };
}

/** A unit that goes on from the same state, for a main file that begins with the same tokens. */
export function copyPpState(state: PpState, main: Inclusion, host: SourceHost): PpState {
  const origins = state.origins.copy(main);
  return {
    ...state,
    origins,
    macros: state.macros.copy(origins),
    headers: state.headers.copy(host),
    pragmas: state.pragmas.copy(),
    output: state.output.copy(),
  };
}
