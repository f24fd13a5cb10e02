import type { Expander } from "./expander";
import type { OpenFiles } from "./open-files";
import type { PpState } from "./pp-state";

/** What directives, pragmas and built-in macros act on. */
export interface Machine {
  readonly state: PpState;
  readonly files: OpenFiles;
  readonly expander: Expander;
}
